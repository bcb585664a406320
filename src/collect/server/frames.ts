// From a stack trace to places in the shipped files.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { relativePath } from '../../base/paths.ts';
import { Lines, readText } from '../../base/text.ts';
import type { Analyser } from '../files/analyser.ts';
import type { Model } from '../files/model.ts';

export interface Package {
	model: Model;
	dir: string;
	analyser: Analyser;
}

export interface Frame {
	/** Relative to the packed folder. */
	file: string;
	line: number;
	column: number;
}

/** Innermost first. */
export function framesOf(stack: string, dir: string): Frame[] {
	return [
		...stack.matchAll(/^\s+at (?:async |.*? \()?(file:\/\/.+?|(?:\/|[A-Z]:\\).+?):(\d+):(\d+)\)?$/gm)
	].map(([, place, line, column]) => ({
		file: relativePath(dir, place!.startsWith('file:') ? fileURLToPath(place!) : place!),
		line: Number(line),
		column: Number(column)
	}));
}

export const ownFrames = (stack: string, { model, dir }: Package): Frame[] =>
	framesOf(stack, dir).filter(({ file }) => model.facts.has(file));

export async function placeOf(
	frame: Frame,
	{ model, dir, analyser }: Package
): Promise<{ file: string; offset?: number }> {
	const { file, line, column } = frame;
	const text = readText(path.join(dir, file));
	if (!model.facts.get(file)!.serverCode) return { file, offset: new Lines(text).offsetAt(frame) };

	const [options] = await analyser.compileOptions([path.join(dir, file)]);
	const job = { file, text, options: options! };
	const offset = await analyser.ask(
		'traceServerCode',
		{ toolchain: analyser.toolchain, job, line, column },
		`compiling ${file}`
	);
	return { file, offset: offset ?? undefined };
}
