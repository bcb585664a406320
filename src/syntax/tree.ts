import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser } from 'acorn';
import type { Options } from 'acorn';
import type { Program } from 'estree';
import { parse } from 'svelte/compiler';
import type { AST } from 'svelte/compiler';
import { walk } from 'zimmerframe';
import { messageOf } from '../core/errors.ts';
import { isTypeScript, kindOf } from '../core/file-kinds.ts';
import { firstLine } from '../core/words.ts';

export type Node = AST.SvelteNode;
export type Tree = AST.Root | Program;

/** The nodes above one node, outermost first. It is reused as the walk moves on: copy it to keep it. */
export type Path = readonly Node[];

/** What acorn-typescript adds to ESTree, as far as we read it. */
export interface TypeScriptNode {
	type: string;
	start: number;
	importKind?: string;
	exportKind?: string;
	declare?: boolean;
	id?: Node;
	argument?: Node;
	expression?: Node;
	parameter?: Node;
	qualifier?: Node;
}

export const asTypeScript = (node: Node): TypeScriptNode => node as TypeScriptNode;

/** TypeScript merges declarations in more ways than the plugin knows, and judging them is not our job. */
const withoutScopeChecks = (Base: typeof Parser): typeof Parser =>
	class extends Base {
		declareName(): void {}
		checkLocalExport(): void {}
		checkExport(): void {}
	};

const typeScriptParser = Parser.extend(tsPlugin(), withoutScopeChecks);
const declarationParser = Parser.extend(tsPlugin({ dts: true }), withoutScopeChecks);

/** Parses with the bundled Svelte whatever the project has, so that there is one shape of tree to know. */
export function parseFile(file: string, text: string): Tree {
	return kindOf(file) === 'component' ? parseComponent(text) : parseScript(file, text);
}

function parseComponent(text: string): AST.Root {
	try {
		return parse(text, { modern: true });
	} catch (error) {
		const withoutStyles = blankStyles(text);
		if (withoutStyles === text) throw error;
		return parse(withoutStyles, { modern: true });
	}
}

/** Svelte cannot parse Sass and the like. Spaces keep every offset where it was. */
export function blankStyles(text: string): string {
	return text.replace(
		/<!--[^]*?-->|<script\b[^]*?<\/script\s*>|(<style\b[^>]*>)([^]*?)(?=<\/style\s*>)/g,
		(all, open?: string, css?: string) => (open === undefined ? all : open + css!.replace(/[^\r\n]/g, ' '))
	);
}

export function parseModule(text: string): Program {
	return Parser.parse(text, { ecmaVersion: 'latest', sourceType: 'module' }) as unknown as Program;
}

function parseScript(file: string, text: string): Program {
	const typed: Options = { ecmaVersion: 'latest', sourceType: 'module', locations: true };
	if (isTypeScript(file)) {
		const parser = kindOf(file) === 'declaration' ? declarationParser : typeScriptParser;
		return parser.parse(text, typed) as unknown as Program;
	}
	try {
		return parseModule(text);
	} catch (error) {
		// Bundlers take decorators, which acorn alone does not.
		if (text[syntaxErrorOf(error).offset ?? -1] === '@')
			return typeScriptParser.parse(text, typed) as unknown as Program;
		if (/^\s*(import|export)\b/m.test(text)) throw error;
		return Parser.parse(text, { ecmaVersion: 'latest', sourceType: 'commonjs' }) as unknown as Program;
	}
}

/** acorn reports a stack overflow as a syntax error, which it is not. */
export const isTooDeep = (error: unknown): boolean =>
	error instanceof RangeError || messageOf(error).startsWith('Not enough stack space');

export interface SyntaxProblem {
	message: string;
	code?: string;
	offset?: number;
}

/** One shape for what acorn, Svelte 4 and Svelte 5 throw or warn. */
export function syntaxErrorOf(error: unknown): SyntaxProblem {
	const { code, start, pos, message } = error as {
		code?: string;
		start?: { character?: number };
		pos?: number;
		message?: string;
	};
	return {
		message: firstLine(message ?? messageOf(error)).replace(/ \(\d+:\d+\)$/, ''),
		code,
		offset: start?.character ?? pos
	};
}

export function syntaxErrorIn(
	file: string,
	text: string,
	parse: (file: string, text: string) => unknown = parseFile
): SyntaxProblem | undefined {
	try {
		parse(file, text);
		return undefined;
	} catch (error) {
		return syntaxErrorOf(error);
	}
}

/** Calls each visitor on every node, parents first. */
export function visit(tree: Node, ...visitors: ((node: Node, path: Path) => void)[]): void {
	walk(tree, null, {
		_(node, { path, next }) {
			for (const visitor of visitors) visitor(node, path);
			next();
		}
	});
}

export const startOf = (node: Node): number => ('start' in node ? node.start : 0);

/** The text of a string literal, or of a template literal without holes. */
export function stringOf(node: Node | null | undefined): string | undefined {
	if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
	return node?.type === 'TemplateLiteral' && node.expressions.length === 0
		? (node.quasis[0]?.value.cooked ?? undefined)
		: undefined;
}

/** An identifier's name or a string's text, as in `import { a, "b" as c }`. */
export const nameOf = (node: Node): string | undefined =>
	node.type === 'Identifier' ? node.name : stringOf(node);

/** `b` of `a.b`, `a['b']` and `{ b: 1 }`. */
export function keyOf(node: Node): string | undefined {
	if (node.type === 'MemberExpression')
		return node.computed ? stringOf(node.property) : nameOf(node.property);
	if (node.type !== 'Property' && node.type !== 'PropertyDefinition') return undefined;
	return node.computed ? stringOf(node.key) : nameOf(node.key);
}

/** Less TypeScript's `as`, `!` and `satisfies`, and the wrapper of an optional chain. */
export function bare(node: Node): Node {
	const wraps = /^(ChainExpression|TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion)$/.test(
		node.type
	);
	return wraps ? bare(asTypeScript(node).expression!) : node;
}

/** `a.b.c` for a chain of plain names. */
export function dottedName(wrapped: Node): string | undefined {
	const node = bare(wrapped);
	if (node.type === 'Identifier') return node.name;
	if (node.type === 'ThisExpression') return 'this';
	if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
	if (node.type !== 'MemberExpression') return undefined;
	const object = dottedName(node.object);
	const key = node.property.type === 'PrivateIdentifier' ? `#${node.property.name}` : keyOf(node);
	return object && key ? `${object}.${key}` : undefined;
}

export function findAttribute(
	element: { attributes: readonly Node[] },
	name: string
): AST.Attribute | undefined {
	return element.attributes.find(
		(node): node is AST.Attribute => node.type === 'Attribute' && node.name === name
	);
}

/** An attribute's value where it is plain text. */
export function textOf(attribute: AST.Attribute | undefined): string | undefined {
	const parts = attribute?.value;
	return Array.isArray(parts) && parts.length === 1 && parts[0]?.type === 'Text' ? parts[0].data : undefined;
}
