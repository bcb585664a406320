import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import type { CompileResult } from 'svelte/compiler';
import { kindOf } from '../../../base/file-kinds.ts';
import { isTooDeep, parseModule, syntaxErrorOf } from '../../../base/syntax/parse.ts';
import { Lines } from '../../../base/text.ts';
import type { Position } from '../../../base/text.ts';
import type { Diagnostic, FileJob, Toolchain } from '../facts.ts';
import { compilerOf, majorOf } from './compiler.ts';
import type { Compiler } from './compiler.ts';

export type Side = 'client' | 'server';

/** Compiles as a consumer's bundler would: without preprocessors. */
export function compileFor(
	side: Side,
	compiler: Compiler,
	{ file: filename, text, options }: FileJob
): CompileResult {
	if (majorOf(compiler) < 5) {
		const { customElement, accessors, immutable, namespace } = options;
		const generate = side === 'client' ? 'dom' : 'ssr';
		const legacy = { customElement, accessors, immutable, namespace, generate };
		return compiler.compile(text, { filename, ...(JSON.parse(JSON.stringify(legacy)) as object) });
	}
	if (kindOf(filename) === 'component')
		return compiler.compile(text, { ...options, filename, generate: side });
	const experimental = options.experimental ? { experimental: options.experimental } : {};
	return compiler.compileModule!(text, { ...experimental, filename, generate: side });
}

/** The offset in `text` that a position in the code generated from it came from. Columns count from 0. */
export function traceBack(map: unknown, text: string, generated: Position): number | undefined {
	const { line, column } = originalPositionFor(new TraceMap(map as SourceMapInput), generated);
	return line === null ? undefined : new Lines(text).offsetAt({ line, column: column + 1 });
}

/** The offset in a shipped file that a position in its server code came from. */
export function traceServerCode(request: Position & { toolchain: Toolchain; job: FileJob }): number | null {
	const { toolchain, job, line, column } = request;
	const { js } = compileFor('server', compilerOf(toolchain), job);
	return traceBack(js.map, job.text, { line, column: column - 1 }) ?? null;
}

export interface Compiled {
	diagnostics: Diagnostic[];
	serverCode?: string;
}

/** Each error and warning once, though both sides are compiled. */
export function compileBothSides(compiler: Compiler, job: FileJob): Compiled {
	const diagnostics: Diagnostic[] = [];
	let serverCode: string | undefined;
	// A module gets the same diagnostics for client and server, so one compilation is enough.
	const sides: Side[] = kindOf(job.file) === 'component' ? ['client', 'server'] : ['server'];
	for (const side of sides) {
		let result: CompileResult;
		try {
			result = compileFor(side, compiler, job);
		} catch (error) {
			if (isTooDeep(error)) throw error;
			const { code = 'compiler_crash', ...rest } = syntaxErrorOf(error);
			return { diagnostics: [...diagnostics, { severity: 'error', code, ...rest }] };
		}
		for (const warning of result.warnings) {
			const { code } = warning;
			const { message, offset } = syntaxErrorOf(warning);
			if (
				diagnostics.some(
					(known) => known.code === code && known.offset === offset && known.message === message
				)
			)
				continue;
			diagnostics.push({ severity: 'warning', code, message, offset, end: warning.end?.character });
		}
		const invalid = checkOutput(result, job.text, side);
		if (invalid) return { diagnostics: [...diagnostics, invalid] };
		serverCode = result.js.code;
	}
	return { diagnostics, serverCode };
}

/** The compiler copies some code to its output unchecked, such as TypeScript that it does not strip. */
function checkOutput(result: CompileResult, text: string, side: Side): Diagnostic | undefined {
	try {
		parseModule(result.js.code);
		return undefined;
	} catch (error) {
		if (!(error instanceof SyntaxError)) throw error;
		const { loc } = error as SyntaxError & { loc: Position };
		const message = `Compiled for the ${side}, this is not valid JavaScript: ${syntaxErrorOf(error).message}`;
		return {
			severity: 'error',
			code: 'invalid_output',
			message,
			offset: traceBack(result.js.map, text, loc)
		};
	}
}
