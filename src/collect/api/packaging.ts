// Who can no longer load a package, or a file of it, because of how it is packaged.
import path from 'node:path';
import { isStylesheet, kindOf } from '../../base/file-kinds.ts';
import { groupBy } from '../../base/lists.ts';
import { normalise } from '../../base/paths.ts';
import { candidatePaths } from '../../base/resolve.ts';
import { listSome, plural } from '../../base/words.ts';
import { entriesOf, rootFirst } from '../files/entries.ts';
import { bundlerConditions, lookUp } from '../files/resolve.ts';
import { looksLikeDevFile } from '../files/unused-files.ts';
import { hasUnstableName } from './difference.ts';
import type { EntryPoint } from './entries.ts';
import type { ManifestChange } from './manifest.ts';
import type { Release } from './release.ts';

/** The conditions of `exports` that a kind of tool sets, and the fields that it reads where there is no `exports`. */
interface Tool {
	conditions: string[];
	fields: string[];
}

const requiring: Tool = { conditions: ['node', 'require'], fields: ['main'] };

/** Only the first that is shut out is named, since those after it mostly are too. */
const tools: (Tool & { how: string })[] = [
	{ conditions: bundlerConditions, fields: ['svelte', 'module', 'main'], how: "by a Svelte app's bundler" },
	{
		conditions: ['browser', 'module', 'import'],
		fields: ['module', 'main'],
		how: 'by tools that do not know `svelte`, such as Node and test runners'
	},
	{ conditions: ['node', 'import'], fields: ['main'], how: 'by Node' },
	{ ...requiring, how: 'with `require`' },
	{ conditions: ['style'], fields: ['style'], how: 'from CSS' },
	{ conditions: ['sass', 'style'], fields: ['sass', 'style'], how: 'from Sass' }
];

const quote = (name: string): string => `\`${name}\``;

export function comparePackaging(
	was: Release,
	is: Release,
	before: Map<string, EntryPoint>,
	now: Map<string, EntryPoint>
): ManifestChange[] {
	const losses = [...now]
		.filter(([subpath]) => before.has(subpath))
		.flatMap(([subpath, { key }]) => {
			const loss = lossOf(was, is, subpath);
			return loss ? { subpath, key, loss } : [];
		})
		.sort(rootFirst);
	const groups = groupBy(losses, ({ subpath, loss }) => `${hasUnstableName(subpath)} ${loss}`);
	const narrowed = [...groups.values()].map(([first, ...rest]): ManifestChange => {
		const { subpath, key, loss } = first!;
		const others = listSome(rest.map((each) => quote(each.subpath)));
		return {
			needs: hasUnstableName(subpath) ? 'minor' : 'major',
			kind: 'entry-narrowed',
			name: subpath,
			message: `The entry point ${quote(subpath)} ${loss}.${others && ` This also affects ${others}.`}`,
			key
		};
	});
	const lost = lostPaths(was, is);
	// The new `exports` is the one cause of both.
	return lost[0]?.kind === 'paths-removed'
		? [{ ...lost[0], message: [...lost, ...narrowed].map(({ message }) => message).join(' ') }]
		: [...lost, ...narrowed];
}

function fileFor(
	{ conditions, fields }: Tool,
	{ manifest, packed }: Release,
	subpath: string
): string | undefined {
	if (manifest.exports) {
		const target = lookUp(manifest, subpath, conditions);
		return target && normalise(target);
	}
	const named = fields.map((field) => manifest[field]).filter((value) => typeof value === 'string');
	return [...named, ...(fields.includes('main') ? ['index.js'] : [])]
		.flatMap((value) => candidatePaths(normalise(value), 'mainField'))
		.find((file) => packed.includes(file));
}

function lossOf(was: Release, is: Release, subpath: string): string | undefined {
	const shutOut = tools.find((tool) => {
		const file = fileFor(tool, was, subpath);
		// A stylesheet's tools never had any use for code.
		const wasOfUse = file && (tool.fields.includes('main') || isStylesheet(file));
		return wasOfUse && !fileFor(tool, is, subpath) && was.packed.includes(file);
	});
	if (shutOut) return `can no longer be loaded ${shutOut.how}`;
	const [old, current] = [was, is].map((each) => each.texts[fileFor(requiring, each, subpath) ?? '']);
	return old && current && /\bexports\b/.test(old) && !isEsModule(old) && isEsModule(current)
		? 'no longer has a CommonJS build'
		: undefined;
}

/** Judged by its text, since a bundle is too large to parse for this. */
const isEsModule = (text: string): boolean => /(^|[;}])\s*(import|export)(\s+\w|\s*[{*'"])/m.test(text);

/** Without `exports`, any file can be imported by its path. */
function lostPaths(was: Release, is: Release): ManifestChange[] {
	if (was.manifest.exports) return [];
	const entries = new Set(entriesOf(was.manifest, new Set(was.packed)).map(({ file }) => file));
	const files = was.packed
		.filter((file) => isStylesheet(file) || (kindOf(file) ?? 'declaration') !== 'declaration')
		.filter((file) => !entries.has(file) && !looksLikeDevFile(file));
	// Beside an entry point, only a stylesheet that the package does not import itself is surely meant for consumers.
	const isMeant = (file: string): boolean =>
		entries.size === 0 ||
		(isStylesheet(file) &&
			!Object.values(was.texts).some((text) => text.includes(`/${path.posix.basename(file)}`)));
	const lost = files.filter((file) =>
		is.manifest.exports
			? !tools.some((tool) => is.packed.includes(fileFor(tool, is, `./${file}`) ?? ''))
			: !is.packed.includes(file) && isMeant(file)
	);
	if (!is.manifest.exports)
		return lost.map((file) => ({
			needs: 'major',
			kind: 'entry-removed',
			name: `./${file}`,
			message: `${quote(file)}, which could be imported by its path, was removed.`,
			key: ['name']
		}));
	if (lost.length === 0) return [];
	const rankOf = (file: string): number => (isStylesheet(file) ? 0 : kindOf(file) === 'component' ? 1 : 2);
	const examples = listSome(lost.sort((a, b) => rankOf(a) - rankOf(b)).map(quote));
	const message = `The package now has \`exports\`, so ${plural(lost.length, 'file')} can no longer be imported by path: ${examples}.`;
	return [{ needs: 'major', kind: 'paths-removed', name: 'exports', message, key: ['exports'] }];
}
