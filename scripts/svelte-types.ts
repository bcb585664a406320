// Updates src/collect/frameworks/svelte-types.json: in which release each of Svelte's type-only exports was added.
import ts from 'typescript';
import { declaredNames } from '../src/collect/files/worker/framework-exports.ts';
import { filesOf, keysOf, updateTable } from './release-history.ts';

const notForComponents = /^svelte\/(compiler|types|internal)|\*/;

const declarationsOf = (version: string) => filesOf('svelte', version, /^(types\/index|elements)\.d\.ts$/);

function typesOf(version: string) {
	const files = declarationsOf(version);
	const options = { noLib: true, noResolve: true, types: [] };
	const program = ts.createProgram([...files.keys()], options, {
		...ts.createCompilerHost(options),
		getSourceFile: (file, target) => ts.createSourceFile(file, files.get(file)!, target)
	});
	const checker = program.getTypeChecker();
	const modules = new Map(checker.getAmbientModules().map((module) => [JSON.parse(module.name), module]));
	modules.set('svelte/elements', checker.getSymbolAtLocation(program.getSourceFile('elements.d.ts')!)!);
	const isType = (symbol: ts.Symbol) =>
		!(
			(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags &
			ts.SymbolFlags.Value
		);

	return [...modules]
		.filter(([specifier]) => !notForComponents.test(specifier))
		.flatMap(([specifier, module]) =>
			checker
				.getExportsOfModule(module)
				.filter(isType)
				.map(({ name }) => `${specifier} ${name}`)
		);
}

/** Read as an installed release is, since the two are compared. */
function declaredIn(version: string) {
	const files = declarationsOf(version);
	return keysOf(declaredNames((file) => files.get(file)));
}

// Svelte 3 has its declarations in other files.
updateTable('src/collect/frameworks/svelte-types.json', 'svelte', '4.0.0', typesOf, declaredIn);
