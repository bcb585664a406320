// Reads what a release of Svelte or Kit exports, without running it. The scripts that write our tables use it too.
import path from 'node:path';
import { exports as resolveExports, imports as resolveImports } from 'resolve.exports';
import { valueAt } from '../../../base/json.ts';
import { isFile } from '../../../base/paths.ts';
import { exportedNames } from '../../../base/syntax/exports.ts';
import { parseFile, parseModule } from '../../../base/syntax/parse.ts';
import { nameOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { readText } from '../../../base/text.ts';
import { parseLooseManifest } from '../../../project/manifest.ts';

/** The text of a file by its path in the package, if the package has it. */
type ReadFile = (file: string) => string | undefined;

/** By module, the names in it. The name `*` stands for the module itself. */
export type NamesByModule = Record<string, string[] | undefined>;

export interface FrameworkExports {
	values: NamesByModule;
	/** All that the declarations export, which includes the values. */
	declared: NamesByModule;
}

const notRunTime = /^svelte\/(internal|compiler|package\.json|register|ssr|types|elements|action)|\*/;

/** The file that a browser gets for one of Svelte's modules, or for one of Kit's `$app/*`. */
export function fileOfModule(specifier: string, read: ReadFile): string | undefined {
	if (specifier.startsWith('$app/')) {
		// A folder without an index chooses between a client's file and a server's.
		return ['.js', '/index.js', '/client.js']
			.map((ending) => `src/runtime/${specifier.slice(1)}${ending}`)
			.find((file) => read(file) !== undefined);
	}
	const manifest = parseLooseManifest(read('package.json')!);
	const subpath = specifier.replace('svelte', '.');
	const target = valueAt(manifest.exports, [subpath]);
	if (notRunTime.test(specifier) || !target) return undefined;
	// A module of types alone has no other condition.
	if (Object.keys(target).join() === 'types') return undefined;
	return path.posix.normalize(
		resolveExports({ name: 'svelte', ...manifest }, subpath, { browser: true })![0]!
	);
}

function namesIn(file: string, read: ReadFile): string[] {
	const text = read(file);
	if (text === undefined) throw new Error(`${file} is missing.`);
	const program = parseModule(text);
	const reExported = program.body.flatMap((node) => {
		if (node.type !== 'ExportAllDeclaration' || node.exported) return [];
		const from = String(node.source.value);
		if (from.startsWith('.')) return namesIn(path.posix.join(path.posix.dirname(file), from), read);
		// Any other is generated for each app.
		if (!from.startsWith('#')) return [];
		const [target] = resolveImports({ name: '', ...parseLooseManifest(read('package.json')!) }, from, {
			browser: true
		})!;
		return namesIn(path.posix.normalize(target!), read);
	});
	return [...(exportedNames(program) ?? []), ...reExported];
}

/** The run-time exports of those of the modules that the release has. */
export function valuesOf(specifiers: string[], read: ReadFile): NamesByModule {
	return Object.fromEntries(
		specifiers.flatMap((specifier) => {
			const file = fileOfModule(specifier, read);
			return file ? [[specifier, ['*', ...namesIn(file, read)]]] : [];
		})
	);
}

function declaredBy(statements: Node[]): string[] {
	return statements.flatMap((node) => {
		if (node.type !== 'ExportNamedDeclaration') return [];
		const { declaration, specifiers } = node;
		const declarations =
			declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
		return [...declarations.map((each) => each?.id), ...specifiers.map(({ exported }) => exported)].flatMap(
			(id) => (id && nameOf(id)) ?? []
		);
	});
}

/** What Svelte's declarations export. */
export function declaredNames(read: ReadFile): NamesByModule {
	const namesOf = (text: string): string[] =>
		declaredBy((parseFile('module.d.ts', text) as { body: Node[] }).body);
	const modules: NamesByModule = { 'svelte/elements': namesOf(read('elements.d.ts') ?? '') };
	// The file is generated, with one block for each module. Our parser refuses the declarations of the runes after them.
	const blocks = [
		...(read('types/index.d.ts') ?? '').matchAll(/^declare module '(svelte[^']*)' \{$([^]*?)^\}/gm)
	];
	if (blocks.length === 0) throw new Error('types/index.d.ts declares no module.');
	for (const [, specifier, body] of blocks)
		if (!/^svelte\/(compiler|types|internal)/.test(specifier!)) modules[specifier!] = namesOf(body!);
	return modules;
}

/** Of the Svelte or Kit that is installed in `dir`. */
export function frameworkExports({
	dir,
	specifiers
}: {
	dir: string;
	specifiers: string[];
}): FrameworkExports {
	const read: ReadFile = (file) =>
		isFile(path.join(dir, file)) ? readText(path.join(dir, file)) : undefined;
	return {
		values: valuesOf(specifiers, read),
		declared: parseLooseManifest(read('package.json')!).name === 'svelte' ? declaredNames(read) : {}
	};
}
