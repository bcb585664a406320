// Apart from tree.ts, so that the main process never loads a parser.
import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser } from 'acorn';
import type { Comment, Options } from 'acorn';
import type { Program } from 'estree';
import { parse } from 'svelte/compiler';
import type { AST } from 'svelte/compiler';
import { messageOf } from '../errors.ts';
import { isTypeScript, kindOf } from '../file-kinds.ts';
import { firstLine } from '../words.ts';
import type { Tree } from './tree.ts';

/** TypeScript merges declarations in more ways than the plugin knows, and checking them is not our job. */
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

/** Undefined for a file that does not parse. A rule reports that. */
export function tryParse(file: string, text: string): Tree | undefined {
	let tree: Tree | undefined;
	syntaxErrorIn(file, text, () => (tree = parseFile(file, text)));
	return tree;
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

/** The comments in the scripts of a file that is plain JavaScript. Acorn keeps them out of the tree. */
export function commentsIn(tree: Tree, text: string): { start: number; end: number }[] {
	if (tree.type === 'Root') return tree.comments;
	const onComment: Comment[] = [];
	typeScriptParser.parse(text, {
		ecmaVersion: 'latest',
		sourceType: tree.sourceType,
		locations: true,
		allowReturnOutsideFunction: true,
		onComment
	});
	return onComment;
}

/** acorn reports a stack overflow as a syntax error, which it is not. */
export const isTooDeep = (error: unknown): boolean =>
	error instanceof RangeError || messageOf(error).startsWith('Not enough stack space');

export interface ParseError {
	message: string;
	code?: string;
	offset?: number;
}

/** One shape for what acorn, Svelte 4 and Svelte 5 throw or warn. */
export function syntaxErrorOf(error: unknown): ParseError {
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
): ParseError | undefined {
	try {
		parse(file, text);
		return undefined;
	} catch (error) {
		return syntaxErrorOf(error);
	}
}
