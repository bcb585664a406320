// Yarn 1 packs the whole folder if `files` has a negated pattern.
import picomatch from 'picomatch';
import { listSome } from '../../../base/words.ts';
import type { Model } from '../../../collect/files/model.ts';
import { readFilesPattern } from '../../../project/named-files.ts';

export const negationsOf = ({ manifest, isYarnClassic }: Model): string[] =>
	isYarnClassic ? (manifest.files ?? []).filter((text) => text.startsWith('!')) : [];

/** Whether the file would stay out if `files` had no negated pattern. */
export function isPackedByNegation(model: Model, file: string): boolean {
	if (negationsOf(model).length === 0) return false;
	const included = (model.manifest.files ?? [])
		.map(readFilesPattern)
		.flatMap(({ glob, excludes }) => (excludes ? [] : /^\.?$/.test(glob) ? ['**'] : [glob, `${glob}/**`]));
	return !picomatch(included, { dot: true })(file);
}

export const negationFix = (model: Model): string =>
	`Remove ${listSome(negationsOf(model).map((text) => `"${text}"`))} from "files" in package.json, or publish with another package manager: with a negated pattern, Yarn 1 packs the whole folder.`;

export const negationWarning = 'Do not use a "!" pattern: with one, Yarn 1 packs the whole folder.';
