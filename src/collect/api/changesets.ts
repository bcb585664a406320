// What the .changeset folder says about the next release.
import fs from 'node:fs';
import path from 'node:path';
import yaml from 'yaml';
import { GateError, messageOf } from '../../base/errors.ts';
import { JsonDocument, isRecord, valueAt } from '../../base/json.ts';
import { ancestors, isFile, isFolder, relativePath } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import { firstLine } from '../../base/words.ts';
import { readYaml } from '../../project/read-yaml.ts';
import { bumps } from './evidence.ts';
import type { Bump } from './evidence.ts';

/** Changesets and registry settings are looked for from `dir` up to `root`. */
export interface PackageLocation {
	dir: string;
	root: string;
}

export const isChangesetPath = (file: string): boolean => /(^|\/)\.changeset\//.test(file);

/** The Markdown files that are no changesets are for people and their tools to read. */
const isChangeset = (file: string): boolean =>
	file.endsWith('.md') && !/^(\.|(readme|agents|claude|gemini)\.md$)/i.test(path.basename(file));
const isPreState = (file: string): boolean => path.basename(file) === 'pre.json';
const isLedger = (file: string): boolean => path.basename(file) === 'ledger.yaml';

/** The files that can declare a release. */
export function changesetFiles({ dir, root }: PackageLocation): string[] {
	const folder = ancestors(dir, root)
		.map((each) => path.join(each, '.changeset'))
		.find(isFolder);
	if (!folder) return [];
	return fs
		.readdirSync(folder)
		.sort()
		.map((name) => path.join(folder, name))
		.filter((file) => (isChangeset(file) || isPreState(file) || isLedger(file)) && isFile(file));
}

/** In pre mode, every release is a prerelease. */
export function isInPreMode(place: PackageLocation): boolean {
	const file = changesetFiles(place).find(isPreState);
	return file !== undefined && valueAt(new JsonDocument(file, 'strict').value, ['mode']) === 'pre';
}

/** The bump that each pending changeset gives the package. */
export function pendingBumps(name: string, place: PackageLocation): Bump[] {
	const files = changesetFiles(place);
	const [first] = files;
	if (!first) return [];
	// pnpm also names a package by its folder in the workspace.
	const folder = relativePath(path.resolve(first, '../..'), place.dir);
	const consumed = files.filter(isLedger).flatMap((ledger) => consumedIn(ledger, name, folder, place.root));
	return files
		.filter((file) => isChangeset(file) && !consumed.includes(path.basename(file, '.md')))
		.flatMap((file) => Object.entries(releasesIn(file, place.root)))
		.filter(([key]) => key === name || (key.startsWith('./') && isSameFolder(key, folder)))
		.flatMap(([, given]) => bumps.filter((bump) => bump === given));
}

const isSameFolder = (one: string, other: string): boolean => path.relative(one || '.', other) === '';

/**
 * `pnpm version -r` may leave a changeset in place. Its ledger lists the ones that each `name@version`
 * has consumed, as `{ dir, intents }` or as a plain list.
 */
function consumedIn(ledger: string, name: string, folder: string, root: string): unknown[] {
	const malformed = (why: string): GateError =>
		new GateError(`${relativePath(root, ledger)} is not a valid pnpm ledger: ${why}.`);
	const entries = readYaml(ledger) ?? {};
	if (!isRecord(entries)) throw malformed('it must map releases to the changesets that they consumed');
	return Object.entries(entries).flatMap(([release, entry]): unknown[] => {
		const ids = (isRecord(entry) ? entry.intents : entry) ?? [];
		if (!Array.isArray(ids)) throw malformed(`${release} must have a list of changesets`);
		const dir = valueAt(entry, ['dir']);
		const isOurs = release.startsWith(`${name}@`) || (typeof dir === 'string' && isSameFolder(dir, folder));
		return isOurs ? ids : [];
	});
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
