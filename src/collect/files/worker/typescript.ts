import path from 'node:path';
import type TypeScript from 'typescript';
import { codeOf } from '../../../base/errors.ts';
import { Lines } from '../../../base/text.ts';
import type { Point } from '../../../base/text.ts';
import type { SourcesRequest, Toolchain } from '../facts.ts';
import { requireFrom } from './compiler.ts';

interface LoadedTypeScript {
	ts: typeof TypeScript;
	options: TypeScript.CompilerOptions;
}

let loaded: LoadedTypeScript | undefined;

/** The project's TypeScript with its options. Undefined without one, or with the native version 7, which lacks this API. */
export function loadTypeScript({ dir, tsconfig }: Toolchain): LoadedTypeScript | undefined {
	if (loaded) return loaded;
	let ts: typeof TypeScript;
	try {
		const { version } = requireFrom(dir)('typescript/package.json') as { version: string };
		if (Number.parseInt(version) >= 7) return undefined;
		ts = requireFrom(dir)('typescript') as typeof TypeScript;
	} catch (error) {
		if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
		throw error;
	}
	if (!tsconfig) return (loaded = { ts, options: { target: ts.ScriptTarget.ESNext } });

	const config = ts.readConfigFile(tsconfig, (file) => ts.sys.readFile(file)).config as object;
	// With no files to include, TypeScript does not search the disk for them.
	const { options } = ts.parseJsonConfigFileContent(
		{ ...config, include: [], files: [] },
		ts.sys,
		path.dirname(tsconfig),
		{},
		tsconfig
	);
	return (loaded = { ts, options });
}

/** Why TypeScript emitted no declaration for a source file. */
export interface DeclarationFailure {
	message: string;
	point?: Point;
}

export function explainDeclarations({ toolchain, sources }: SourcesRequest): (DeclarationFailure | null)[] {
	const found = loadTypeScript(toolchain);
	if (!found) return sources.map(() => null);
	const { ts, options } = found;
	const program = ts.createProgram(sources, {
		...options,
		noEmit: false,
		declaration: true,
		emitDeclarationOnly: true
	});
	return sources.map((source) => {
		const file = program.getSourceFile(source);
		if (!file) return options.allowJs ? null : { message: 'tsconfig.json does not set "allowJs".' };
		const [first] = program.getDeclarationDiagnostics(file);
		if (!first) return null;
		const message = `${ts.flattenDiagnosticMessageText(first.messageText, ' ')} (TS${first.code})`;
		return { message, point: new Lines(file.text).pointAt(first.start) };
	});
}
