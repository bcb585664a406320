import {
	createScanner,
	findNodeAtLocation,
	getNodeValue,
	parseTree,
	printParseErrorCode
} from 'jsonc-parser';
import type { Node, ParseError } from 'jsonc-parser';
import { GateError } from './errors.ts';
import { limits } from './limits.ts';
import { Lines, readText } from './text.ts';
import type { Point } from './text.ts';

export type JsonPath = readonly (string | number)[];

export class JsonSyntaxError extends GateError {
	readonly point: Point;
	readonly reason: string;

	constructor(file: string, point: Point, reason: string) {
		super(`${file}:${point.line}:${point.column} is not valid JSON: ${reason}.`);
		this.point = point;
		this.reason = reason;
	}
}

/** A JSON file that knows where each of its keys is. */
export class JsonDocument {
	readonly file: string;
	readonly value: unknown;
	readonly lines: Lines;
	private readonly tree: Node;

	/** `relaxed` allows comments and trailing commas, as tsconfig.json does. */
	constructor(file: string, syntax: 'strict' | 'relaxed') {
		const text = readText(file);
		this.file = file;
		this.lines = new Lines(text);
		refuseDeepNesting(file, text);

		const errors: ParseError[] = [];
		const relaxed = syntax === 'relaxed';
		const tree = parseTree(text, errors, { disallowComments: !relaxed, allowTrailingComma: relaxed });
		const [error] = errors;
		if (error || !tree) {
			const words = error
				? printParseErrorCode(error.error).replace(/(?<=.)[A-Z]/g, ' $&')
				: 'value expected';
			throw new JsonSyntaxError(file, this.lines.pointAt(error?.offset ?? 0), words.toLowerCase());
		}
		this.tree = tree;
		this.value = getNodeValue(tree);
	}

	nodeAt(path: JsonPath): Node | undefined {
		return findNodeAtLocation(this.tree, [...path]);
	}

	/** Where the key is or, if it is absent, the nearest key that would hold it. */
	locate(path: JsonPath): Point | undefined {
		if (path.length === 0) return undefined;
		const node = this.nodeAt(path);
		if (!node) return this.locate(path.slice(0, -1));
		return this.lines.pointAt(node.parent?.type === 'property' ? node.parent.offset : node.offset);
	}

	/** An error that names the file and the key's line. */
	errorAt(path: JsonPath, message: string): GateError {
		const point = this.locate(path);
		return new GateError(`${this.file}${point ? `:${point.line}:${point.column}` : ''}: ${message}`);
	}
}

/** The parser recurses, so depth is measured first, with its scanner. */
function refuseDeepNesting(file: string, text: string): void {
	const scanner = createScanner(text, true);
	for (let depth = 0; scanner.getPosition() < text.length;) {
		scanner.scan();
		const first = text[scanner.getTokenOffset()];
		if (first === '{' || first === '[') depth++;
		if (first === '}' || first === ']') depth--;
		if (depth > limits.jsonDepth)
			throw new GateError(`${file} nests deeper than the limit of ${limits.jsonDepth} levels.`);
	}
}

export function isRecord(value: unknown): value is Record<string, unknown> {
	return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `exports["."].svelte` */
export function printPath(path: JsonPath): string {
	return path
		.map((key, index) =>
			typeof key === 'string' && /^[a-z_$][\w$-]*$/i.test(key)
				? index
					? `.${key}`
					: key
				: `[${JSON.stringify(key)}]`
		)
		.join('');
}

export const valueAt = (root: unknown, path: JsonPath): unknown =>
	path.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], root);
