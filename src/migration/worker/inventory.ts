import type { AST } from 'svelte/compiler';
import { importAt } from '../../base/syntax/imports.ts';
import type { Import } from '../../base/syntax/imports.ts';
import { runeOf } from '../../base/syntax/runes.ts';
import { findBinding, isValueReference, namesInPattern } from '../../base/syntax/scope.ts';
import { findAttribute, nameOf, startOf, textOf, visit } from '../../base/syntax/tree.ts';
import type { Node, Path, Tree } from '../../base/syntax/tree.ts';
import { Lines } from '../../base/text.ts';
import type { Use } from '../constructs.ts';
import { LegacyImports } from './legacy-imports.ts';
import type { Note } from './legacy-imports.ts';
import { ReactiveVariables } from './reactive-variables.ts';
import { isComponentTag, isTag } from './values/nodes.ts';

/** What a component's callers may rely on, and would have to change. */
export interface Surface {
	namedSlots: string[];
	slotProps: boolean;
	events: boolean;
	props: string[];
}

export interface Inventory {
	uses: Use[];
	imports: Import[];
	surface: Surface;
}

/** Everything legacy in one file, but for the imperative API, which takes other files to recognise. */
export function takeInventory(tree: Tree, text: string): Inventory {
	const lines = new Lines(text);
	const inventory: Inventory = {
		uses: [],
		imports: [],
		surface: { namedSlots: [], slotProps: false, events: false, props: [] }
	};
	const note: Note = (kind, at, detail = '') =>
		inventory.uses.push({ kind, ...lines.positionAt(typeof at === 'number' ? at : startOf(at)), detail });
	const imported = new LegacyImports(note);
	const variables = tree.type === 'Root' ? new ReactiveVariables(tree) : undefined;
	let usesRunes = false;

	visit(tree, imported.visit, (node, path) => {
		const found = importAt(node, path);
		if (found) inventory.imports.push(found);
		if (tree.type !== 'Root') return;
		usesRunes ||= node.type === 'CallExpression' && runeOf(node, path) !== undefined;
		if (!usesRunes) variables?.visit(node, path);
		noteScript(node, path, tree, note, inventory.surface);
		noteMarkup(node, path, tree, note, inventory.surface);
	});
	imported.noteUnused();

	if (tree.type === 'Root' && variables) {
		const isLegacyMode = !usesRunes && tree.options?.runes !== true;
		if (isLegacyMode)
			for (const { name, node } of variables.reactive())
				if (!inventory.surface.props.includes(name)) note('reactive-let', node, name);
		for (const option of tree.options?.attributes ?? []) {
			if (
				/^(accessors|immutable)$/.test(option.name) ||
				(option.name === 'runes' && tree.options?.runes === false)
			)
				note('component-option', option, option.name);
		}
		for (const comment of tree.comments ?? [])
			if (comment.value.includes('@migration-task'))
				note('task-comment', comment.start, taskOf(comment.value));
	}
	inventory.uses.sort((a, b) => a.line - b.line || a.column - b.column);
	inventory.surface.events = inventory.uses.some(
		({ kind, detail }) =>
			kind === 'event-forwarding' || kind === 'event-dispatcher' || detail === 'createBubbler'
	);
	return inventory;
}

export const taskOf = (comment: string): string =>
	comment
		.replace(/^[^]*?@migration-task:?\s*(Error while migrating Svelte code: )?/, '')
		.replace(/\s+/g, ' ')
		.trim();

function noteScript(node: Node, path: Path, root: AST.Root, note: Note, surface: Surface): void {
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
	const noteProp = (at: Node, name: string, local = name): void => {
		note('export-let', at, name);
		surface.props.push(...new Set([name, local]));
	};
	if (node.declaration?.type === 'VariableDeclaration' && isVariable(node.declaration)) {
		for (const declarator of node.declaration.declarations)
			for (const name of namesInPattern(declarator.id)) noteProp(declarator, name);
	}
	for (const specifier of node.specifiers) {
		const binding = findBinding(nameOf(specifier.local)!, path);
		// In runes mode this exports the value instead.
		const fromRune = binding?.node.type === 'VariableDeclarator' && runeOf(binding.node.init, path);
		if (isVariable(binding?.statement) && !fromRune)
			noteProp(specifier, nameOf(specifier.exported)!, nameOf(specifier.local));
	}
}

function noteMarkup(node: Node, path: Path, root: AST.Root, note: Note, surface: Surface): void {
	if (node.type === 'Comment' && 'data' in node && node.data.includes('@migration-task'))
		note('task-comment', node, taskOf(node.data));
	if (node.type === 'OnDirective') {
		const kind = !node.expression
			? 'event-forwarding'
			: node.modifiers.length > 0
				? 'event-modifiers'
				: 'event-directive';
		note(kind, node, [node.name, ...node.modifiers].join('|'));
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
		const hasFallback = node.fragment.nodes.some(
			(each) => each.type !== 'Comment' && (each.type !== 'Text' || each.data.trim())
		);
		note(
			'slot',
			node,
			[name, ...(hasProps ? ['with props'] : []), ...(hasFallback ? ['with fallback'] : [])].join(', ')
		);
		if (name !== 'default' && !surface.namedSlots.includes(name)) surface.namedSlots.push(name);
		surface.slotProps ||= hasProps;
	}
}
