// Yarn 1 packs the whole folder if `files` has a negated pattern.
import picomatch from 'picomatch';
import { listSome } from '../../base/words.ts';
import { readFilesPattern } from '../../project/files-field.ts';
import type { Model, Problem, Rule } from './rule.ts';

const negationsOf = ({ manifest, isYarnClassic }: Model): string[] =>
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

export function negationProblems(model: Model): Problem[] {
	const [first] = negationsOf(model);
	// A secret's error names the same cause.
	if (!first || model.secrets.some(({ file }) => isPackedByNegation(model, file))) return [];
	return [
		{
			fault: 'files-negation',
			message: `Yarn 1 does not read "${first}" as an exclusion. It would publish every file in the package's folder, those that git ignores too.`,
			fix: negationFix(model),
			at: { key: ['files', model.manifest.files!.indexOf(first)] }
		}
	];
}

/** For a rule that advises a negated pattern. Under Yarn 1 that is harmful or, if there is one already, the cause. */
export const withoutNegations =
	(rule: Rule): Rule =>
	(model) => {
		if (!model.isYarnClassic || !model.manifest.files) return rule(model);
		if (negationsOf(model).length > 0) return [];
		const fix =
			'Narrow "files" in package.json, or keep these files out of the folders that it lists. Do not use a "!" pattern: with one, Yarn 1 packs the whole folder.';
		return rule(model).map((problem) => ({ ...problem, fix, changes: [] }));
	};
