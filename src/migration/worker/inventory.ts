import type { Program } from 'estree';
import { importAt } from '../../base/syntax/imports.ts';
import type { Import } from '../../base/syntax/imports.ts';
import { runeOf } from '../../base/syntax/runes.ts';
import { declarationsIn, findBinding, isValueReference, namesInPattern } from '../../base/syntax/scope.ts';
import { findAttribute, nameOf, startOf, textOf, visit } from '../../base/syntax/tree.ts';
import type { Node, Path } from '../../base/syntax/tree.ts';
import { Lines } from '../../base/text.ts';
import type { Use } from '../constructs.ts';
import { legacyImportVisitor } from './legacy-imports.ts';
import type { Note } from './legacy-imports.ts';
import { reactiveVariablesOf } from './reactive-variables.ts';
import { Component } from './values/component.ts';
import { isBlank, isComponentTag, isTag } from './values/nodes.ts';

export interface Inventory {
	uses: Use[];
	imports: Import[];
}

/** Every legacy use in one file, except those of the imperative API, which depend on other files. */
export function takeInventory(source: Component | Program, text: string): Inventory {
	const lines = new Lines(text);
	const uses: Use[] = [];
	const imports: Import[] = [];
	const note: Note = (kind, at, detail = '') =>
		uses.push({ kind, ...lines.positionAt(typeof at === 'number' ? at : startOf(at)), detail });
	const tree = source instanceof Component ? source.root : source;
	const legacyImports = legacyImportVisitor(tree, note);
	visit(tree, legacyImports.visit, (node, path) => {
		const found = importAt(node, path);
		if (found) imports.push(found);
		if (!(source instanceof Component)) return;
		noteScript(node, path, source, note);
		noteMarkup(node, path, source, note);
	});
	legacyImports.noteUnused();
	if (source instanceof Component) noteComponent(source, note);
	return { uses: uses.sort((a, b) => a.line - b.line || a.column - b.column), imports };
}

function noteComponent(component: Component, note: Note): void {
	const { options, comments } = component.root;
	if (!component.usesRunes)
		for (const [name, { node }] of reactiveVariablesOf(component)) note('reactive-let', node, name);
	for (const option of options?.attributes ?? [])
		if (/^(accessors|immutable)$/.test(option.name) || (option.name === 'runes' && options?.runes === false))
			note('component-option', option, option.name);
	for (const { value, start } of comments ?? [])
		if (value.includes('@migration-task')) note('task-comment', start, taskOf(value));
}

export const taskOf = (comment: string): string =>
	comment
		.replace(/^[^]*?@migration-task:?\s*(Error while migrating Svelte code: )?/, '')
		.replace(/\s+/g, ' ')
		.trim();

function noteScript(node: Node, path: Path, { root }: Component, note: Note): void {
	if (node.type === 'Identifier' && node.name.startsWith('$$') && isValueReference(node, path)) {
		const kind = ({ $$props: 'all-props', $$restProps: 'rest-props', $$slots: 'slots-object' } as const)[
			node.name
		];
		if (kind) note(kind, node);
	}
	if (node.type === 'Script' && textOf(findAttribute(node, 'context')) === 'module')
		note('context-module', findAttribute(node, 'context')!);
	if (path.length !== 3 || path[1] !== root.instance) return;

	if (node.type === 'LabeledStatement' && node.label.name === '$') {
		const expression = node.body.type === 'ExpressionStatement' ? node.body.expression : undefined;
		note(
			'reactive-statement',
			node,
			expression?.type === 'AssignmentExpression' ? namesInPattern(expression.left).join(', ') : ''
		);
	}
	if (node.type !== 'ExportNamedDeclaration' || node.source) return;
	const isVariable = (statement: Node | null | undefined): boolean =>
		statement?.type === 'VariableDeclaration' && statement.kind !== 'const';
	if (isVariable(node.declaration))
		for (const [name, binding] of declarationsIn(node)) note('export-let', binding.node, name);
	for (const specifier of node.specifiers) {
		const binding = findBinding(nameOf(specifier.local)!, path);
		// In runes mode this exports the value instead.
		const fromRune = binding?.node.type === 'VariableDeclarator' && runeOf(binding.node.init, path);
		if (isVariable(binding?.statement) && !fromRune)
			note('export-let', specifier, nameOf(specifier.exported));
	}
}

function noteMarkup(node: Node, path: Path, { root }: Component, note: Note): void {
	if (node.type === 'Comment' && 'data' in node && node.data.includes('@migration-task'))
		note('task-comment', node, taskOf(node.data));
	if (node.type === 'OnDirective') {
		const kind = node.modifiers.length > 0 ? 'event-modifiers' : 'event-directive';
		note(node.expression ? kind : 'event-forwarding', node, [node.name, ...node.modifiers].join('|'));
	}
	if (node.type === 'LetDirective') note('let-directive', node, node.name);
	if (!isTag(node)) return;

	if (node.type === 'SvelteFragment') note('svelte-fragment', node);
	if (node.type === 'SvelteComponent') note('svelte-component', node);
	if (node.type === 'SvelteSelf') note('svelte-self', node);
	// Below a custom element, `slot` is the browser's own attribute.
	const slotted = findAttribute(node, 'slot');
	if (slotted && isComponentTag(path.findLast(isTag))) note('slot-attribute', slotted, textOf(slotted));

	// In a shadow root the parser itself makes `<slot>` a plain element.
	if (node.type === 'SlotElement' && !root.options?.customElement) {
		const name = textOf(findAttribute(node, 'name')) ?? 'default';
		const hasProps = node.attributes.some(
			(each) =>
				each.type === 'SpreadAttribute' || (each.type === 'Attribute' && !/^(name|slot)$/.test(each.name))
		);
		const hasFallback = node.fragment.nodes.some((each) => each.type !== 'Comment' && !isBlank(each));
		note('slot', node, name + (hasProps ? ', with props' : '') + (hasFallback ? ', with fallback' : ''));
	}
}
