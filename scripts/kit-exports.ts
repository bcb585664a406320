// Updates src/collect/frameworks/kit-exports.json: in which release each `$app/*` module of Kit, and each name in it, was added or removed.
import ts from 'typescript';
import { fileOfModule, valuesOf } from '../src/collect/files/worker/framework-exports.ts';
import { filesOf, keysOf, updateTable } from './release-history.ts';

function exportsOf(version: string, withStubs = false) {
	const files = filesOf('@sveltejs/kit', version, /^(package\.json$|src\/runtime\/|types\/.*\.d\.ts$)/);
	const read = (file: string) => files.get(file);
	const declared = [...files]
		.filter(([file]) => file.startsWith('types/'))
		.flatMap(([file, text]) => [...ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements])
		.filter(ts.isModuleDeclaration)
		.map(({ name }) => name.text);

	const modules = [...files.keys()]
		.flatMap(
			(file) => /^src\/runtime\/(app\/[\w-]+)(\.js|\/index\.js|\/package\.json)$/.exec(file)?.[1] ?? []
		)
		.map((name) => `$${name}`);
	// A module that Kit no longer declares is an old name that re-exports another, or a stub that throws.
	const works = (module: string) =>
		declared.includes(module) || /^export \* from/m.test(read(fileOfModule(module, read)!)!);
	return keysOf(valuesOf(withStubs ? modules : modules.filter(works), read));
}

// A stub that a later release still has is not new there.
updateTable('src/collect/frameworks/kit-exports.json', '@sveltejs/kit', '1.0.0', exportsOf, (version) =>
	exportsOf(version, true)
);
