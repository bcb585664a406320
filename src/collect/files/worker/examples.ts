// What the app needs to know of the examples and their sites, and only a parser or the site's own config can say.
import fs from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TsConfigJson } from 'get-tsconfig';
import { JsonDocument, isRecord } from '../../../base/json.ts';
import { isFile } from '../../../base/paths.ts';
import { importAt } from '../../../base/syntax/imports.ts';
import type { Import } from '../../../base/syntax/imports.ts';
import { tryParse } from '../../../base/syntax/parse.ts';
import { propsOf } from '../../../base/syntax/props.ts';
import { runeOf } from '../../../base/syntax/runes.ts';
import { bare, nameOf, visit } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { readText } from '../../../base/text.ts';
import { findConfig } from '../../../project/config-files.ts';
import type { Alias, Site } from '../../app/plan.ts';
import type { Vite } from '../../app/vite/types.ts';

/** The components that read a prop with no default, their rest props or a slot: input that a render without props lacks. */
export const withUnsetProps = (files: string[]): string[] =>
	files.filter((file) => {
		const tree = tryParse('component.svelte', readText(file));
		if (!tree) return true;
		let isUnset = propsOf(tree).some(({ fallback }) => isNothing(fallback, tree));
		visit(tree, (node, parents) => {
			const takesAll =
				node.type === 'VariableDeclarator' &&
				runeOf(node.init, parents) === '$props' &&
				(node.id.type !== 'ObjectPattern' || node.id.properties.some(({ type }) => type === 'RestElement'));
			isUnset ||=
				takesAll || node.type === 'SlotElement' || /^\$\$(props|restProps)$/.test(nameOf(node) ?? '');
		});
		return isUnset;
	});

function isNothing(fallback: Node | undefined, tree: Node): boolean {
	const value = fallback && bare(fallback);
	if (value?.type === 'CallExpression' && runeOf(value, [tree]) === '$bindable')
		return isNothing(value.arguments[0], tree);
	return !value || nameOf(value) === 'undefined' || (value.type === 'Literal' && value.value === null);
}

/** For each text, its imports, or null if it is no component. */
export const importsOfComponents = (texts: string[]): (Import[] | null)[] =>
	texts.map((text) => {
		const tree = tryParse('component.svelte', text);
		if (!tree) return null;
		const imports: Import[] = [];
		visit(tree, (node, parents) => imports.push(...[importAt(node, parents) ?? []].flat()));
		return imports;
	});

interface KitOptions {
	alias?: Record<string, string>;
	files?: { lib?: string };
}

/** A config that does not load, as in a site with no install, gives no aliases. An example that needs one is then listed as not run. */
export async function describeSites({ dirs, vite }: { dirs: string[]; vite: string }): Promise<Site[]> {
	const sites: Site[] = [];
	for (const dir of dirs) {
		const sources = await Promise.allSettled([viteAliases(dir, vite), kitAliases(dir), tsconfigAliases(dir)]);
		const aliases = sources.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
		const lib = ['$lib', '#lib'].map((find) => ({ find, replacement: path.join(dir, 'src/lib') }));
		sites.push({ dir, aliases: [...aliases, ...lib] });
	}
	return sites;
}

/** `a/*` stands for `a/` and anything after it. */
function aliasOf(find: string, replacement: string): Alias {
	if (!find.endsWith('*')) return { find, replacement };
	const start = find.slice(0, -1).replace(/[^\w]/g, '\\$&');
	return {
		find: `^${start}(.*)`,
		replacement: replacement.replaceAll('$', '$$$$').replace('*', '$$1'),
		isPattern: true
	};
}

/** Loading a config runs its plugins' code, so only one that mentions these options is loaded. */
function configWithAliases(dir: string, tool: string): string | undefined {
	const file = findConfig(dir, tool, ['js', 'ts', 'mjs', 'mts']);
	return file && /\b(alias|lib)\b/.test(readText(file)) ? file : undefined;
}

async function kitAliases(dir: string): Promise<Alias[]> {
	const file = configWithAliases(dir, 'svelte');
	if (!file) return [];
	const config = ((await import(pathToFileURL(file).href)) as { default: KitOptions & { kit?: KitOptions } })
		.default;
	const { alias, files } = { ...config, ...config.kit };
	return Object.entries({ ...alias, ...(files?.lib && { $lib: files.lib }) }).map(([find, to]) =>
		aliasOf(find, path.resolve(dir, to))
	);
}

async function viteAliases(dir: string, vitePath: string): Promise<Alias[]> {
	const file = configWithAliases(dir, 'vite');
	if (!file) return [];
	const vite = (await import(pathToFileURL(vitePath).href)) as Vite;
	const loaded = await vite.loadConfigFromFile(
		{ command: 'serve', mode: 'development' },
		file,
		dir,
		'silent'
	);
	type Given = Record<string, string> | { find: string | RegExp; replacement: string }[];
	const given = (loaded?.config as { resolve?: { alias?: Given } } | undefined)?.resolve?.alias ?? [];
	const list = isRecord(given)
		? Object.entries(given).map(([find, replacement]) => ({ find, replacement }))
		: given;
	return list.map(({ find, replacement }) => ({
		find: typeof find === 'string' ? find : find.source,
		isPattern: typeof find !== 'string',
		replacement: /^(\.|\/src\b)/.test(replacement) ? path.join(dir, replacement) : replacement
	}));
}

async function tsconfigAliases(dir: string): Promise<Alias[]> {
	const { imports = {} } = JSON.parse(await fs.readFile(path.join(dir, 'package.json'), 'utf8')) as {
		imports?: object;
	};
	const own = Object.entries(imports).flatMap(([find, to]) =>
		typeof to === 'string' ? aliasOf(find, path.join(dir, to)) : []
	);
	const file = ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(dir, name)).find(isFile);
	// Not through `extends`, which often names a file that the site's own build generates.
	const { baseUrl = '.', paths = {} } =
		(file && (new JsonDocument(file, 'relaxed').value as TsConfigJson).compilerOptions) || {};
	return [
		...own,
		...Object.entries(paths).flatMap(([find, targets]) =>
			targets.map((to) => aliasOf(find, path.resolve(dir, baseUrl, to)))
		)
	];
}
