// Writes src/rules/svelte-types.json: in which release each of Svelte's type-only exports came.
import fs from 'node:fs';
import ts from 'typescript';
import { filesOf, historyOf } from './release-history.ts';

const notForComponents = /^svelte\/(compiler|types|internal)|\*/;

function typesOf(version: string) {
	const files = filesOf('svelte', version, /^(types\/index|elements)\.d\.ts$/);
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

// Svelte 3 has its declarations in other files.
const { latest, added } = historyOf('svelte', '4.0.0', typesOf);
fs.writeFileSync('src/rules/svelte-types.json', `${JSON.stringify({ latest, added }, null, '\t')}\n`);
