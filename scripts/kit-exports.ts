// Writes src/rules/kit-exports.json: in which release each `$app/*` module of Kit, and each name in it, came or went.
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'acorn';
import { imports as resolveImports } from 'resolve.exports';
import ts from 'typescript';
import { filesOf, historyOf } from './release-history.ts';

function exportsOf(version: string) {
	const files = filesOf('@sveltejs/kit', version, /^(package\.json$|src\/runtime\/|types\/.*\.d\.ts$)/);
	const manifest = JSON.parse(files.get('package.json')!);
	const statementsOf = (file: string) =>
		parse(files.get(file)!, { ecmaVersion: 'latest', sourceType: 'module' }).body;
	const resolve = (importer: string, specifier: string) =>
		specifier.startsWith('#')
			? path.posix.normalize(resolveImports(manifest, specifier, { browser: true })![0])
			: path.posix.join(path.posix.dirname(importer), specifier);
	const namesIn = (file: string): string[] =>
		statementsOf(file).flatMap((node) => {
			if (node.type === 'ExportAllDeclaration') {
				const specifier = String(node.source.value);
				// Any other is generated for each app.
				return /^[.#]/.test(specifier) ? namesIn(resolve(file, specifier)) : [];
			}
			if (node.type !== 'ExportNamedDeclaration') return [];
			const { declaration, specifiers } = node;
			if (!declaration) return specifiers.map(({ exported }) => exported.name);
			return declaration.type === 'VariableDeclaration'
				? declaration.declarations.map(({ id }) => id.name)
				: [declaration.id.name];
		});

	const declared = [...files]
		.filter(([file]) => file.startsWith('types/'))
		.flatMap(([file, text]) => [...ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements])
		.filter(ts.isModuleDeclaration)
		.map(({ name }) => name.text);

	return [...files.keys()].flatMap((found) => {
		const name = /^src\/runtime\/app\/([\w-]+)(\.js|\/index\.js|\/package\.json)$/.exec(found)?.[1];
		if (!name) return [];
		// A folder with a manifest of its own chooses between a client's file and a server's.
		const file = found.replace('package.json', 'client.js');
		// A module that Kit no longer declares is an old name that passes on another's exports, or a stub that throws.
		const works =
			declared.includes(`$app/${name}`) ||
			statementsOf(file).some(({ type }) => type === 'ExportAllDeclaration');
		return works ? ['*', ...namesIn(file)].map((each) => `$app/${name} ${each}`) : [];
	});
}

const table = historyOf('@sveltejs/kit', '1.0.0', exportsOf);
fs.writeFileSync('src/rules/kit-exports.json', `${JSON.stringify(table, null, '\t')}\n`);
