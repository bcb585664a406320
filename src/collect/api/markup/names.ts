// The names by which consumers style a component or find its elements.
import { isStylesheet } from '../../../base/file-kinds.ts';
import { remember } from '../../../base/lists.ts';
import { keyOf, startOf, stringOf, visit } from '../../../base/syntax/tree.ts';
import type { Node, Path, Tree } from '../../../base/syntax/tree.ts';

export const nameKinds = ['custom-property', 'class', 'data-attribute'] as const;
export type NameKind = (typeof nameKinds)[number];

export interface Names extends Record<NameKind, Map<string, number>> {
	/** Each word in a string of the code, from which it may reach the page. */
	words: Set<string>;
	/** The starts of names that the code completes, such as `btn-` of `btn-{size}`. */
	prefixes: Set<string>;
}

/** A comment, or a custom property that is read, set, or the whole text. */
const customProperty =
	/\/\*[^]*?\*\/|(?<=var\(\s*)--[\w-]*\w(?=\s*[,)])|(?<![\w&}.#-])--[\w-]*\w(?=\s*:)|^--[\w-]*\w$/g;

/** Tailwind's and the like, which say how an element looks, not what it is. */
const utilityClass =
	/[^\w-]|^-|^(flex|grid|block|inline|hidden|relative|absolute|fixed|sticky|border|rounded|shadow|transition|truncate|grow|shrink)$|^([mp][xytblrse]?|[whz]|(min|max)-[wh]|size|gap|space|top|left|right|bottom|inset|opacity|duration|ring|leading)-([xy]-)?(\d+|px|auto|full|none|screen|fit)$|^(text|bg|border|ring|fill|stroke|divide)-([a-z]+-\d+|white|black|transparent|current)$|^(text|rounded|shadow)-(\d?x[sl]|sm|md|lg|base|full|none|center|left|right)$|^(items|justify|self)-(start|end|center|between|stretch)$|^(flex-(1|row|col|wrap)|inline-(flex|block)|font-(normal|medium|semibold|bold))$/;

/** Each name with the offset at which it first stands. */
export function namesIn(file: string, text: string, tree: Tree | undefined): Names {
	const names: Names = {
		'custom-property': new Map(),
		class: new Map(),
		'data-attribute': new Map(),
		words: new Set(),
		prefixes: new Set()
	};
	const add = (kind: NameKind, name: string, offset: number): unknown =>
		remember(names[kind], name, () => offset);
	const readCss = (css: string, start: number): void => {
		for (const { 0: name, index } of css.matchAll(customProperty))
			if (!/^(\/\*|--tw-)/.test(name)) add('custom-property', name, start + index);
	};
	/** An expression may stand directly before or after the text, and is then a part of the word there. */
	const readWords = (words: string, start: number, isClass: boolean, before = false, after = false): void => {
		for (const { 0: word, index } of words.matchAll(/\S+/g)) {
			const isOpen = (before && index === 0) || (after && index + word.length === words.length);
			names.words.add(word);
			if (/\w[-_]+$/.test(word)) names.prefixes.add(word);
			else if (isClass && !isOpen && !utilityClass.test(word)) add('class', word, start + index);
		}
	};

	if (isStylesheet(file)) readCss(text, 0);
	if (!tree) return names;
	if (tree.type === 'Root' && tree.css) {
		const { start, end } = tree.css.content;
		readCss(text.slice(start, end), start);
	}
	visit(tree, (node, path) => {
		const [parent, start] = [path.at(-1), startOf(node)];
		if (node.type === 'ClassDirective') readWords(node.name, start, true);
		if (node.type === 'StyleDirective' || node.type === 'Attribute') {
			readCss(node.name, start);
			if (node.name.startsWith('data-')) add('data-attribute', node.name, start);
			const parts = node.value === true ? [] : [node.value].flat();
			parts.forEach((part, index) => {
				if (part.type !== 'Text') return;
				readCss(part.raw, part.start);
				if (/class/i.test(node.name))
					readWords(part.raw, part.start, node.name === 'class', index > 0, index < parts.length - 1);
			});
		}
		if (node.type === 'TemplateElement' && parent?.type === 'TemplateLiteral') {
			readCss(node.value.raw, start);
			readWords(node.value.raw, start, isClassValue(node, path), node !== parent.quasis[0], !node.tail);
		}
		const isKey = parent?.type === 'Property' && parent.key === node;
		const literal = node.type === 'Literal' ? stringOf(node) : isKey ? keyOf(parent) : undefined;
		if (literal === undefined) return;
		readCss(literal, start);
		if (isKey && literal.startsWith('data-')) add('data-attribute', literal, start);
		else readWords(literal, start, isClassValue(node, path));
	});
	return names;
}

/** Whether a string ends up in a `class` attribute as it is, and is not compared, looked up or an option. */
function isClassValue(node: Node, path: Path): boolean {
	const at = path.findLastIndex(({ type }) => type === 'Attribute');
	const attribute = path[at];
	if (attribute?.type !== 'Attribute' || attribute.name !== 'class') return false;
	const chain = [...path.slice(at + 1), node];
	return chain.slice(0, -1).every((outer, index) => {
		const inner = chain[index + 1];
		if (outer.type === 'ConditionalExpression') return inner !== outer.test;
		if (outer.type === 'Property') return inner === outer.key;
		if (outer.type === 'CallExpression')
			return (
				outer.callee.type === 'Identifier' && /^(cn|cx|clsx|class[nN]ames|twMerge)$/.test(outer.callee.name)
			);
		return /^(ExpressionTag|TemplateLiteral|(Logical|Array|Object)Expression)$/.test(outer.type);
	});
}
