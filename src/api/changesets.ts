// What the .changeset folder says about the next release.
import fs from 'node:fs';
import path from 'node:path';
import yaml from 'yaml';
import { GateError, messageOf } from '../core/errors.ts';
import { JsonDocument, isRecord, valueAt } from '../core/json.ts';
import { ancestors, isFile, isFolder, relativePath } from '../core/paths.ts';
import { readText } from '../core/text.ts';
import { firstLine } from '../core/words.ts';
import { bumps } from '../findings/api.ts';
import type { Bump } from '../findings/api.ts';

/** Changesets and registry settings are looked for from `dir` up to `root`. */
export interface Place {
	dir: string;
	root: string;
}

export const isChangesetPath = (file: string): boolean => /(^|\/)\.changeset\//.test(file);

/** The Markdown files that are no changesets are for people and their tools to read. */
const isChangeset = (file: string): boolean =>
	file.endsWith('.md') && !/^(\.|(readme|agents|claude|gemini)\.md$)/i.test(path.basename(file));
const isPreState = (file: string): boolean => path.basename(file) === 'pre.json';

/** The files that can declare a release. */
export function changesetFiles({ dir, root }: Place): string[] {
	const folder = ancestors(dir, root)
		.map((each) => path.join(each, '.changeset'))
		.find(isFolder);
	if (!folder) return [];
	return fs
		.readdirSync(folder)
		.sort()
		.map((name) => path.join(folder, name))
		.filter((file) => (isChangeset(file) || isPreState(file)) && isFile(file));
}

/** In pre mode, every release is a prerelease. */
export function isInPreMode(place: Place): boolean {
	const file = changesetFiles(place).find(isPreState);
	return file !== undefined && valueAt(new JsonDocument(file, 'strict').value, ['mode']) === 'pre';
}

/** The bump that each pending changeset gives the package. */
export function pendingBumps(name: string, place: Place): Bump[] {
	return changesetFiles(place)
		.filter(isChangeset)
		.map((file) => releasesIn(file, place.root)[name])
		.flatMap((given) => bumps.filter((bump) => bump === given));
}

function releasesIn(file: string, root: string): Record<string, unknown> {
	const malformed = (why: string, cause?: unknown): GateError =>
		new GateError(`${relativePath(root, file)} is not a valid changeset: ${why}.`, { cause });
	const frontMatter = /^\s*---([^]*?)\n\s*---\s*?(\n|$)/.exec(readText(file).replaceAll('\r\n', '\n'))?.[1];
	if (frontMatter === undefined)
		throw malformed('it does not start with front matter between two `---` lines');
	let releases: unknown;
	try {
		releases = yaml.parse(frontMatter, { logLevel: 'error' }) ?? {};
	} catch (error) {
		throw malformed(firstLine(messageOf(error)).replace(/:$/, ''), error);
	}
	if (!isRecord(releases)) throw malformed('its front matter must map package names to bumps');
	const known: unknown[] = [...bumps, 'none'];
	const wrong = Object.keys(releases).find((name) => !known.includes(releases[name]));
	if (wrong !== undefined) throw malformed(`the bump of ${wrong} must be major, minor, patch or none`);
	return releases;
}
