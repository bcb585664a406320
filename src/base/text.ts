import fs from 'node:fs';
import { GateError } from './errors.ts';
import { inMiB, limits } from './limits.ts';
import { shorten } from './words.ts';

export interface Position {
	line: number;
	column: number;
}

export function isUtf16(bytes: Uint8Array): boolean {
	return utf16Order(bytes) !== undefined;
}

/** Known by its byte-order mark or, since source text starts with ASCII, by where the zeros fall. */
function utf16Order([a, b, c, d]: Uint8Array): 'le' | 'be' | undefined {
	if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'le';
	if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'be';
	return undefined;
}

/** Text without its byte-order mark, so that columns count as editors count them. */
export function decode(bytes: Buffer): string {
	const order = utf16Order(bytes);
	const pairs = order && Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
	const text = pairs ? (order === 'be' ? pairs.swap16() : pairs).toString('utf16le') : bytes.toString('utf8');
	return text.replace(/^\uFEFF/, '');
}

export function requireSize(file: string, most: number): void {
	const { size } = fs.statSync(file);
	if (size > most)
		throw new GateError(`${file} is ${inMiB(size)}, past the limit of ${inMiB(most)} for such a file.`);
}

export function readBytes(file: string, most = limits.fileBytes): Buffer {
	requireSize(file, most);
	return fs.readFileSync(file);
}

export const readText = (file: string): string => decode(readBytes(file));

/** Converts between offsets and positions, which count from 1. */
export class Lines {
	readonly text: string;
	private readonly starts = [0];

	constructor(text: string) {
		this.text = text;
		for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
	}

	positionAt(offset: number): Position {
		let [low, high] = [0, this.starts.length - 1];
		while (low < high) {
			const middle = Math.ceil((low + high) / 2);
			if (this.starts[middle]! <= offset) low = middle;
			else high = middle - 1;
		}
		return { line: low + 1, column: offset - this.starts[low]! + 1 };
	}

	offsetAt({ line, column }: Position): number {
		return (this.starts[line - 1] ?? this.text.length) + column - 1;
	}

	lineText(line: number): string {
		return this.text.slice(this.starts[line - 1] ?? this.text.length, this.starts[line]).trimEnd();
	}

	/** The position with its line's text, as a finding carries them. */
	pointAt(offset: number): Point {
		const position = this.positionAt(offset);
		return { ...position, excerpt: shorten(this.lineText(position.line), 240) };
	}
}

export interface Point extends Position {
	excerpt: string;
}
