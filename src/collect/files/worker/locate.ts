import path from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import type TypeScript from 'typescript';
import { isTypeScript, kindOf } from '../../../base/file-kinds.ts';
import { blankStyles, syntaxErrorIn } from '../../../base/syntax/parse.ts';
import { Lines, readText } from '../../../base/text.ts';
import type { Point } from '../../../base/text.ts';
import type { JobsRequest, Toolchain } from '../facts.ts';
import { align, alignDeclaration, isString, tokenAt, tokenise } from './align.ts';
import { compilerOf } from './compiler.ts';
import { loadConfig } from './config.ts';
import { loadTypeScript } from './typescript.ts';

interface LocateJob {
	shipped: string;
	source: string;
	offsets: number[];
	/** The shipped file does not parse, so its one finding is that. */
	unparsable: boolean;
}

type Mapping = (offset: number) => number | undefined;

/** Where in their sources the given places of shipped files came from. Null where that is not certain. */
export async function locateAll({ toolchain, jobs }: JobsRequest<LocateJob>): Promise<(Point | null)[][]> {
	const results: (Point | null)[][] = [];
	for (const job of jobs) {
		if (job.offsets.length === 0) {
			results.push([]);
			continue;
		}
		const source = new Lines(readText(job.source));
		const mapping = await mappingFor(toolchain, job, readText(job.shipped), source);
		results.push(
			job.offsets.map(mapping).map((offset) => (offset === undefined ? null : source.pointAt(offset)))
		);
	}
	return results;
}

async function mappingFor(
	toolchain: Toolchain,
	job: LocateJob,
	shipped: string,
	source: Lines
): Promise<Mapping> {
	if (shipped === source.text) return (offset) => offset;
	// TypeScript emits something even for a syntax error, but too mangled to trace.
	const ownError = job.unparsable ? syntaxErrorIn(job.source, source.text) : undefined;
	if (ownError) return () => ownError.offset;
	if (kindOf(job.shipped) === 'declaration' && kindOf(job.source) !== 'declaration')
		return alignDeclaration(shipped, source.text, job.source);

	const [shippedTokens, sourceTokens] = [tokenise(shipped), tokenise(source.text)];
	const throughMap = await rebuildWithMap(toolchain, job, shipped, source);
	const [shippedBlank, sourceBlank] = [blankStyles(shipped), blankStyles(source.text)];
	let direct: Mapping | undefined;
	return (offset) => {
		// A preprocessor that gives no map shifts the others' silently, so every answer is checked.
		const mapped = throughMap?.(offset);
		if (mapped !== undefined) {
			const [ours, theirs] = [tokenAt(shippedTokens, offset), tokenAt(sourceTokens, mapped)];
			const bothInStyles =
				shippedBlank[offset] !== shipped[offset] && sourceBlank[mapped] !== source.text[mapped];
			if (bothInStyles) return mapped;
			if (ours && theirs && (ours.text === theirs.text || (isString(ours) && isString(theirs))))
				return theirs.start;
		}
		return (direct ??= align(shipped, source.text))(offset);
	};
}

/** The packager writes no source maps, so its step is repeated for this one file, with a map. */
async function rebuildWithMap(
	toolchain: Toolchain,
	job: LocateJob,
	shipped: string,
	source: Lines
): Promise<Mapping | undefined> {
	const rebuilt =
		kindOf(job.shipped) === 'component'
			? await preprocess(toolchain, job.source, source.text)
			: transpile(toolchain, job.source, source.text);
	if (!rebuilt?.map) return undefined;
	const [toRebuilt, lines, map] = [
		align(shipped, rebuilt.code),
		new Lines(rebuilt.code),
		new TraceMap(rebuilt.map as SourceMapInput)
	];

	return (offset) => {
		const inRebuilt = toRebuilt(offset);
		if (inRebuilt === undefined) return undefined;
		const { line, column } = lines.positionAt(inRebuilt);
		const origin = originalPositionFor(map, { line, column: column - 1 });
		// This may come from a Sass partial.
		if (
			origin.line === null ||
			path.basename(decodeURIComponent(origin.source?.replace(/%(?![\da-f]{2})/gi, '%25') ?? '')) !==
				path.basename(job.source)
		)
			return undefined;
		return source.offsetAt({ line: origin.line, column: origin.column + 1 });
	};
}

interface Rebuilt {
	code: string;
	map?: unknown;
}

async function preprocess(
	toolchain: Toolchain,
	filename: string,
	text: string
): Promise<Rebuilt | undefined> {
	const { config } = await loadConfig(toolchain);
	if (!config.preprocess) return undefined;
	// A custom build may have prepared something that the preprocessor needs. Comparing texts still works then.
	return compilerOf(toolchain)
		.preprocess(text, config.preprocess, { filename })
		.catch(() => undefined);
}

function transpile(toolchain: Toolchain, fileName: string, text: string): Rebuilt | undefined {
	const loaded =
		isTypeScript(fileName) && kindOf(fileName) !== 'declaration' ? loadTypeScript(toolchain) : undefined;
	if (!loaded) return undefined;
	const { ts, options } = loaded;
	const compilerOptions: TypeScript.CompilerOptions = {
		...options,
		module: ts.ModuleKind.ESNext,
		sourceMap: true,
		inlineSourceMap: false,
		mapRoot: undefined,
		sourceRoot: undefined
	};
	const { outputText, sourceMapText } = ts.transpileModule(text, { compilerOptions, fileName });
	return { code: outputText, map: sourceMapText };
}
