// What Yarn 2 and later pack.
import path from 'node:path';
import picomatch from 'picomatch';
import { isRecord } from '../../base/json.ts';
import { relativePath } from '../../base/paths.ts';
import type { Manifest } from '../../project/manifest.ts';
import type { Workspace } from '../../project/monorepo.ts';
import { commandFiles, textsAmong } from '../../project/named-files.ts';
import type { Publication } from '../../project/published.ts';
import { entriesIn, ignorePatternsIn } from './walk.ts';

/** Whether a path is packed, or undefined to leave that to the next filter. */
type Filter = (file: string) => boolean | undefined;

const alwaysPacked = /^(package\.json|(readme|licen[sc]e|changelog)(\.[^/]*)?)$/i;
const neverPackedNames =
	/^(\.github|\.git|\.hg|node_modules|\.npmignore|\.gitignore|\.#.*|\.DS_Store|\.yarnrc\.yml)$/i;
const yarnsOwnFiles =
	/^(package\.tgz|yarn\.lock|\.pnp\.(cjs|data\.json|loader\.mjs)|\.yarn\/(cache|unplugged|releases|__virtual__|install-state\.gz))$/;

export function listAsYarn({ dir, manifest }: Publication, workspace?: Workspace): string[] {
	const members = new Set(workspace?.members.map((member) => relativePath(dir, member.dir)));

	/** The first filter that matches decides. */
	const list = (folder: string, above: Filter[]): string[] => {
		const patterns = folder === '.' && manifest.files ? [] : ignorePatternsIn(dir, folder);
		const own = [filterOf(patterns, folder, false), ...above];
		// A folder that is left out is still searched, for what a pattern asks for by name.
		const filters = folder === '.' || isPacked(folder, above) ? own : [...above, () => false];
		return entriesIn(dir, folder).flatMap(({ name, file, isFolder }) => {
			if (neverPackedNames.test(name) || yarnsOwnFiles.test(file) || members.has(file)) return [];
			if (isFolder) return list(file, filters);
			return isPacked(file, filters) ? [file] : [];
		});
	};
	const asked = filterOf([...requiredFiles(manifest), ...(manifest.files ?? [])], '.', true);
	return list('.', [(file) => asked(file) ?? (manifest.files && !file.includes('/') ? false : undefined)]);
}

function isPacked(file: string, filters: Filter[]): boolean {
	return (
		alwaysPacked.test(file) ||
		(filters.map((filter) => filter(file)).find((packs) => packs !== undefined) ?? true)
	);
}

function requiredFiles(manifest: Manifest): string[] {
	const { main, module, browser } = manifest;
	const forBrowsers = isRecord(browser) ? Object.entries(browser).flat() : [browser];
	return [...textsAmong(main, module, ...forBrowsers), ...commandFiles(manifest)].map((file) => `/${file}`);
}

/** `packs` is what a match means. A `!` pattern says the opposite, and wins wherever it is listed. */
function filterOf(patterns: string[], folder: string, packs: boolean): Filter {
	const plain = patterns.filter((text) => !text.startsWith('!')).map((text) => matcherOf(text, folder));
	const negated = patterns
		.filter((text) => text.startsWith('!'))
		.map((text) => matcherOf(text.slice(1), folder));
	return (file) => {
		if (negated.some((matches) => matches(file))) return !packs;
		return plain.some((matches) => matches(file)) ? packs : undefined;
	};
}

/** Any slash, even a last one, ties a pattern to its folder. A leading one ties it to the package's root. */
function matcherOf(pattern: string, folder: string): (file: string) => boolean {
	const isPath = pattern.includes('/');
	const glob = isPath ? path.posix.resolve('/', folder, pattern) : pattern;
	if (glob === '') return () => false;
	const matches = picomatch(glob, { dot: true, nocase: true });
	return (file) => matches(isPath ? `/${file}` : path.posix.basename(file));
}
