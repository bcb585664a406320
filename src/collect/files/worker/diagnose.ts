import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import type { Preprocessor, PreprocessorGroup } from 'svelte/compiler';
import { messageOf } from '../../../base/errors.ts';
import { JsonDocument, JsonSyntaxError } from '../../../base/json.ts';
import { isFile } from '../../../base/paths.ts';
import { syntaxErrorIn } from '../../../base/syntax/parse.ts';
import type { ParseError } from '../../../base/syntax/parse.ts';
import { Lines, readText } from '../../../base/text.ts';
import type { Point, Position } from '../../../base/text.ts';
import { firstLine } from '../../../base/words.ts';
import type { Toolchain } from '../facts.ts';
import { align } from './align.ts';
import { compilerOf } from './compiler.ts';
import { loadConfig } from './config.ts';
import type { LoadedConfig } from './config.ts';

/** Why the packager may have failed, and where. */
interface Cause {
	file: string;
	point?: Point;
	message: string;
	code?: string;
}

interface FailedBuild {
	toolchain: Toolchain;
	components: string[];
	output: string;
}

/** The packager stops at the first error and often does not name the file, so its steps are repeated one file at a time. */
export async function diagnose({ toolchain, components, output }: FailedBuild): Promise<Cause[]> {
	const { config, failure } = await loadConfig(toolchain);
	if (failure) return [configCause(failure)];
	try {
		if (toolchain.tsconfig) new JsonDocument(toolchain.tsconfig, 'relaxed');
	} catch (error) {
		if (!(error instanceof JsonSyntaxError)) throw error;
		return [
			{ file: toolchain.tsconfig!, point: error.point, message: `This is not valid JSON: ${error.reason}` }
		];
	}

	const causes: Cause[] = [];
	for (const file of components) {
		const cause = await componentCause(toolchain, [config.preprocess ?? []].flat(), file, output);
		if (cause) causes.push(cause);
	}
	return causes;
}

function causeAt(file: string, lines: Lines, { offset, ...rest }: ParseError): Cause {
	return { file, ...rest, point: offset === undefined ? undefined : lines.pointAt(offset) };
}

function configCause({ file, message, stack }: NonNullable<LoadedConfig['failure']>): Cause {
	const lines = new Lines(readText(file));
	const frame = /^[^:\n]*:(\d+):(\d+)/.exec(stack.split(pathToFileURL(file).href)[1] ?? '');
	// Node gives no position for a syntax error in an imported module.
	const offset = frame
		? lines.offsetAt({ line: Number(frame[1]), column: Number(frame[2]) })
		: syntaxErrorIn(file, lines.text)?.offset;
	return causeAt(file, lines, { offset, message: `The config failed to load: ${firstLine(message)}` });
}

async function componentCause(
	toolchain: Toolchain,
	groups: PreprocessorGroup[],
	file: string,
	output: string
): Promise<Cause | undefined> {
	const source = new Lines(readText(file));
	let failedOn: string | undefined;
	const watch = (hook: Preprocessor | undefined): Preprocessor | undefined =>
		hook &&
		(async (block) => {
			try {
				return await hook(block);
			} catch (error) {
				failedOn = block.content;
				throw error;
			}
		});

	let code: string;
	try {
		const watched = groups.map((group) => ({
			...group,
			script: watch(group.script),
			style: watch(group.style)
		}));
		({ code } = await compilerOf(toolchain).preprocess(source.text, watched, { filename: file }));
	} catch (error) {
		return preprocessorCause(error, file, source, failedOn);
	}

	// An older compiler rejects more, but not every such error stops the packager.
	const older = syntaxErrorIn(file, code, () => compilerOf(toolchain).parse(code));
	const parseError =
		syntaxErrorIn('Component.svelte', code) ?? (older && output.includes(older.message) ? older : undefined);
	if (!parseError) return undefined;
	const offset = parseError.offset === undefined ? undefined : align(code, source.text)(parseError.offset);
	return causeAt(file, source, { ...parseError, offset });
}

/** Where Sass, esbuild, Oxc, PostCSS and Less put a position. */
interface PreprocessorError {
	sassMessage?: string;
	reason?: string;
	span?: { start: Position; url?: URL };
	errors?: { text?: string; message?: string; location?: Position; loc?: Position }[];
	loc?: Partial<Position>;
	line?: number;
	column?: number;
}

function preprocessorCause(thrown: unknown, file: string, source: Lines, block: string | undefined): Cause {
	const error = Object(thrown) as PreprocessorError;
	const [first] = error.errors ?? [];
	const said = error.sassMessage ?? error.reason ?? first?.text ?? first?.message ?? messageOf(thrown);
	const message = `A preprocessor failed: ${firstLine(stripVTControlCharacters(said))}`;

	const zeroBased = first?.location ?? first?.loc;
	const line = error.span ? error.span.start.line + 1 : (zeroBased?.line ?? error.line ?? error.loc?.line);
	const column = error.span
		? error.span.start.column + 1
		: zeroBased
			? zeroBased.column + 1
			: (error.column ?? error.loc?.column ?? 1);

	const partial = error.span?.url?.protocol === 'file:' ? fileURLToPath(error.span.url) : undefined;
	if (line && partial && isFile(partial) && path.basename(partial) !== path.basename(file)) {
		const lines = new Lines(readText(partial));
		return { file: partial, message, point: lines.pointAt(lines.offsetAt({ line, column })) };
	}
	const blockStart = block ? source.text.indexOf(block) : -1;
	if (!line || blockStart < 0) return { file, message };
	const offset = new Lines(block!).offsetAt({ line, column: Math.max(column, 1) });
	return { file, message, point: source.pointAt(blockStart + Math.min(offset, block!.length)) };
}
