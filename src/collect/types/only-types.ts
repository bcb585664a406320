import { consumerOptions, loadCompiler, sharingHost } from '../typescript/compiler.ts';
import type { Tools } from '../typescript/compiler.ts';

export interface ImportOfName {
	importer: string;
	specifier: string;
	name: string;
}

/** For each import, whether the declarations that it leads to have that name as a type and as nothing else. */
export function areOnlyTypes({ imports, ...tools }: Tools & { imports: ImportOfName[] }): boolean[] {
	const ts = loadCompiler(tools);
	const [options, host] = [{ ...consumerOptions(ts), noLib: true }, sharingHost(ts)];
	const targets = imports.map(
		({ importer, specifier }) =>
			ts.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName
	);
	const program = ts.createProgram(
		targets.filter((target) => target !== undefined),
		options,
		host
	);
	const checker = program.getTypeChecker();
	return imports.map(({ specifier, name }, index) => {
		const file = program.getSourceFile(targets[index] ?? '');
		// Svelte's types are one file of `declare module` blocks.
		const module =
			(file && checker.getSymbolAtLocation(file)) ??
			checker.getAmbientModules().find((each) => each.name === `"${specifier}"`);
		const exported = module && checker.tryGetMemberInModuleExports(name, module);
		if (!exported) return false;
		const { flags } = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
		return (flags & ts.SymbolFlags.Value) === 0;
	});
}
