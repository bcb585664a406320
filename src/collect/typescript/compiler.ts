// TypeScript, and the files that it has parsed, which last as long as the child process.
import { createRequire } from 'node:module';
import path from 'node:path';
import type TypeScript from 'typescript';
import { loadTool } from '../../base/errors.ts';
import { kindOf } from '../../base/file-kinds.ts';
import { closure } from '../../base/lists.ts';

export type Compiler = typeof TypeScript;

export interface Tools {
	/** The folder of the TypeScript package. */
	typescript: string;
	/** The folder from which dependencies are looked up. */
	home: string;
}

export const loadCompiler = ({ typescript }: Tools): Compiler =>
	loadTool('TypeScript', () => createRequire(import.meta.url)(typescript) as Compiler);

/** A consumer's settings, except that declarations are checked. Only those that are asked about ever are. */
export const consumerOptions = (ts: Compiler): TypeScript.CompilerOptions => ({
	strict: true,
	noEmit: true,
	target: ts.ScriptTarget.ESNext,
	module: ts.ModuleKind.ESNext,
	moduleResolution: ts.ModuleResolutionKind.Bundler,
	resolveJsonModule: true,
	allowArbitraryExtensions: true,
	allowImportingTsExtensions: true,
	libReplacement: false,
	types: []
});

const parsed = new Map<string, TypeScript.SourceFile | undefined>();

/** A host that parses each installed file once. */
export function sharingHost(ts: Compiler): TypeScript.CompilerHost {
	const host = ts.createCompilerHost(consumerOptions(ts));
	return {
		...host,
		// Comments are most of the DOM's declarations. Before 5.3 they cannot be skipped.
		jsDocParsingMode: (ts as Partial<Compiler>).JSDocParsingMode?.ParseNone,
		getSourceFile(file, ...rest) {
			if (!file.includes('/node_modules/')) return host.getSourceFile(file, ...rest);
			if (!parsed.has(file)) parsed.set(file, host.getSourceFile(file, ...rest));
			return parsed.get(file);
		}
	};
}

/** Parses and binds what no build changes: the standard library, and the types of these dependencies. */
export function warmUp({ dependencies, ...tools }: Tools & { dependencies: string[] }): void {
	const ts = loadCompiler(tools);
	const [options, host] = [consumerOptions(ts), sharingHost(ts)];
	const importer = path.join(tools.home, 'index.d.ts');
	const roots = dependencies.flatMap((name) => {
		const found = ts.resolveModuleName(name, importer, options, host).resolvedModule?.resolvedFileName;
		return found && kindOf(found) === 'declaration' ? found : [];
	});
	ts.createProgram([ts.getDefaultLibFilePath(options), ...roots], options, host).getTypeChecker();
}

/** The innermost node at an offset. */
export function nodeAt(file: TypeScript.SourceFile, offset: number): TypeScript.Node {
	const descend = (node: TypeScript.Node): TypeScript.Node =>
		node.forEachChild((child) => (child.pos <= offset && offset < child.end ? descend(child) : undefined)) ??
		node;
	return descend(file);
}

/** Whether a module re-exports all names of one that was not found, and so may have any. */
export function reExportsUnknown(
	ts: Compiler,
	checker: TypeScript.TypeChecker,
	module: TypeScript.SourceFile
): boolean {
	const reExported = (source?: TypeScript.SourceFile): (TypeScript.SourceFile | undefined)[] =>
		(source?.statements.filter(ts.isExportDeclaration) ?? []).flatMap(({ exportClause, moduleSpecifier }) =>
			exportClause || !moduleSpecifier
				? []
				: [checker.getSymbolAtLocation(moduleSpecifier)?.declarations?.find(ts.isSourceFile)]
		);
	return closure<TypeScript.SourceFile | undefined>([module], reExported).has(undefined);
}
