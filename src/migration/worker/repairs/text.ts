// Repairs that restore what the migration had no need to change.
import { groupBy } from '../../../base/lists.ts';
import type { Splice } from '../../../base/splice.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Conversion } from '../safety/conversion.ts';
import type { Component } from '../values/component.ts';
import { keepsWhitespace } from '../values/nodes.ts';
import type { Span } from '../values/nodes.ts';

export function repairRawState({ after }: Conversion, names: Set<string>): Splice[] {
	const declarations = new Set([...names].map((name) => after.declarationOf(after.top.get(name)!)));
	return after.all('VariableDeclarator').flatMap((declarator) => {
		const { init } = declarator;
		if (init?.type !== 'CallExpression' || after.variableAt(init.callee)?.name !== '$state') return [];
		return declarations.has(declarator) ? { start: init.callee.end, end: init.callee.end, text: '.raw' } : [];
	});
}

/** The migration makes `:is`, `:has` and `:where` global. Svelte 5 scopes them in either mode. */
export function repairStyle({ before, after }: Conversion, text: string, code: string): Splice[] {
	const [was, is] = [before.root.css, after.root.css];
	if (!was || !is) return [];
	const original = text.slice(was.start, was.end);
	return original === code.slice(is.start, is.end) ? [] : [{ start: is.start, end: is.end, text: original }];
}

/** The multi-line texts whose whitespace ends up in the page or in a string. */
function significantText(component: Component, source: string): (Span & { node: Node; text: string })[] {
	return component.all('Text', 'TemplateElement').flatMap((node) => {
		const whole = source.slice(node.start, node.end);
		if (!whole.includes('\n')) return [];
		const isKept =
			node.type === 'TemplateElement' ||
			component.pathTo(node).some((outer) => outer.type === 'Attribute' || keepsWhitespace(outer));
		const text = isKept ? whole : whole.trim();
		const start = node.start + whole.indexOf(text);
		return text.includes('\n') ? { node, start, end: start + text.length, text } : [];
	});
}

/** The migration indents the content of each snippet, line by line. */
export function repairWhitespace({ before, after, warn }: Conversion, text: string, code: string): Splice[] {
	if (after.all('SnippetBlock').length === before.all('SnippetBlock').length) return [];
	const unindented = (piece: { text: string }): string => piece.text.replace(/\n[ \t]*/g, '\n');
	const results = groupBy(significantText(after, code), unindented);
	return [...groupBy(significantText(before, text), unindented)].flatMap(([key, originals]) => {
		const pieces = results.get(key) ?? [];
		if (pieces.length === originals.length)
			return pieces.map(({ start, end }, index) => ({ start, end, text: originals[index]!.text }));
		warn(
			originals[0]!.node,
			'Moving this text into a snippet indents it, which changes the output. Restore its whitespace'
		);
		return [];
	});
}
