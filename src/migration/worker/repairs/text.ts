// Repairs that put back what the migration had no need to change.
import { groupBy } from '../../../base/lists.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Conversion } from '../safety/doubt.ts';
import type { Component } from '../values/component.ts';
import type { Edit, Span } from './edits.ts';

export function repairRawState({ after }: Conversion, names: Set<string>): Edit[] {
	return after.all('VariableDeclarator').flatMap(({ id, init }) => {
		if (init?.type !== 'CallExpression' || after.variableAt(init.callee)?.name !== '$state') return [];
		const declared = [...names].some((name) => {
			const variable = after.top.get(name);
			return variable?.id !== undefined && after.patternAround(variable.id) === id;
		});
		return declared ? { start: init.callee.end, end: init.callee.end, text: '.raw' } : [];
	});
}

/** The migration makes `:is`, `:has` and `:where` global. Svelte 5 scopes them in either mode. */
export function repairStyle({ before, after }: Conversion, text: string, code: string): Edit[] {
	const [was, is] = [before.root.css, after.root.css];
	if (!was || !is) return [];
	const original = text.slice(was.start, was.end);
	return original === code.slice(is.start, is.end) ? [] : [{ start: is.start, end: is.end, text: original }];
}

/** The stretches of several lines whose white space reaches the page or a string. */
function significantText(component: Component, source: string): (Span & { node: Node; text: string })[] {
	return component.all('Text', 'TemplateElement').flatMap((node) => {
		const whole = source.slice(node.start, node.end);
		if (!whole.includes('\n')) return [];
		const isKept =
			node.type === 'TemplateElement' ||
			component
				.pathTo(node)
				.some(
					(outer) =>
						outer.type === 'Attribute' ||
						(outer.type === 'RegularElement' && /^(pre|textarea)$/.test(outer.name))
				);
		const text = isKept ? whole : whole.trim();
		const start = node.start + whole.indexOf(text);
		return text.includes('\n') ? { node, start, end: start + text.length, text } : [];
	});
}

/** The migration indents the content of each snippet, line by line. */
export function repairWhiteSpace({ before, after, doubt }: Conversion, text: string, code: string): Edit[] {
	if (after.all('SnippetBlock').length === before.all('SnippetBlock').length) return [];
	const unindented = (piece: { text: string }): string => piece.text.replace(/\n[ \t]*/g, '\n');
	const results = groupBy(significantText(after, code), unindented);
	return [...groupBy(significantText(before, text), unindented)].flatMap(([key, originals]) => {
		const pieces = results.get(key) ?? [];
		if (pieces.length === originals.length)
			return pieces.map(({ start, end }, index) => ({ start, end, text: originals[index]!.text }));
		doubt(
			originals[0]!.node,
			'This text is indented when it moves into a snippet, which changes it. Put its white space back'
		);
		return [];
	});
}
