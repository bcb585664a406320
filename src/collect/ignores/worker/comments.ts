import { tokenizer } from 'acorn';
import type { Comment } from 'acorn';
import parseValue from 'postcss-value-parser';
import { isStylesheet, kindOf } from '../../../base/file-kinds.ts';
import { uniqueBy } from '../../../base/lists.ts';
import { commentsIn, syntaxErrorIn, tryParse } from '../../../base/syntax/parse.ts';
import { visit } from '../../../base/syntax/tree.ts';
import { Lines, readText } from '../../../base/text.ts';
import { ignoreKeyword } from '../evidence.ts';
import type { IgnoreComment } from '../evidence.ts';

interface Span {
	start: number;
	end: number;
}

/** A comment that starts with the keyword. The reason follows a colon or, as in ESLint, two dashes. */
const directive = new RegExp(
	String.raw`^((?:<!--|/[/*])[\s*/!]*)${ignoreKeyword}(?=[\s:]|\*/|-->|$)([^]*?)(?::|\s--|\*/|-->|$)`,
	'i'
);

/** For each source file, its `svelte-gate-ignore` comments. */
export function ignoreCommentsOf(sources: string[]): IgnoreComment[][] {
	return sources.map((source) => {
		const lines = new Lines(readText(source));
		const comments = uniqueBy(commentsOf(source, lines.text), ({ start }) => start);
		return comments.flatMap(({ start, end }) => {
			const [, opening, names = ''] = directive.exec(lines.text.slice(start, end)) ?? [];
			if (opening === undefined) return [];
			return {
				point: lines.pointAt(start + opening.length),
				rules: names.split(/[\s,*]+/).filter(Boolean),
				line: lineAfter(end, comments, lines)
			};
		});
	});
}

/** Lines that hold only a comment are passed over, so that the comments of several tools can be stacked. */
function lineAfter(end: number, comments: Span[], lines: Lines): number {
	const line = lines.positionAt(end - 1).line + 1;
	const first = lines.offsetAt({ line, column: lines.lineText(line).search(/\S|$/) + 1 });
	const next = comments.find(({ start }) => start === first);
	if (!next) return line;
	const last = lines.positionAt(next.end - 1);
	return last.column < lines.lineText(last.line).length ? last.line : lineAfter(next.end, comments, lines);
}

function commentsOf(file: string, text: string): Span[] {
	if (isStylesheet(file)) return inStyles(text, 0);
	return (kindOf(file) ?? 'component') === 'component' ? inComponent(text) : inScript(file, text);
}

function inComponent(text: string): Span[] {
	const tree = tryParse('Component.svelte', text);
	if (tree?.type !== 'Root') return [];
	const comments: Span[] = [...tree.comments];
	visit(tree.fragment, (node) => {
		if (node.type === 'Comment') comments.push(node);
	});
	const style = tree.css?.content;
	return style ? [...comments, ...inStyles(text.slice(style.start, style.end), style.start)] : comments;
}

function inScript(file: string, text: string): Span[] {
	const tree = kindOf(file) === 'declaration' ? undefined : tryParse(file, text);
	if (tree) return commentsIn(tree, text);
	// Tokens are enough for a declaration, and find the comments that come before a syntax error.
	const onComment: Comment[] = [];
	syntaxErrorIn(file, text, () => [...tokenizer(text, { ecmaVersion: 'latest', onComment })]);
	return onComment;
}

/** The parser does not know the `//` comments of Sass and Less, so it starts again after each. */
function inStyles(text: string, offset: number): Span[] {
	const comments: Span[] = [];
	for (let from = 0; from < text.length;) {
		const rest = text.slice(from);
		let lineEnd: number | undefined;
		const add = (start: number, end: number): void =>
			void comments.push({ start: offset + from + start, end: offset + from + end });
		parseValue(rest).walk(({ type, value, sourceIndex, sourceEndIndex }) => {
			if (lineEnd !== undefined) return;
			if (type === 'comment') add(sourceIndex, sourceEndIndex);
			const slash = type === 'div' && value === '/' ? rest.indexOf('/', sourceIndex) : undefined;
			if (slash !== undefined && rest[slash + 1] === '/')
				add(slash, (lineEnd = slash + rest.slice(slash).search(/[\r\n]|$/)));
		});
		from += lineEnd ?? rest.length;
	}
	return comments;
}
