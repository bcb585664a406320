import type { AST } from 'svelte/compiler';
import { calledExport } from './origins.ts';
import { writtenBy } from './props.ts';
import { hasFallback, runeOf } from './runes.ts';
import { findBinding, isFunction } from './scope.ts';
import {
	asTypeScript,
	bare,
	dottedName,
	fieldNameOf,
	findAttribute,
	nameOf,
	startOf,
	visit
} from './tree.ts';
import type { Node, Path } from './tree.ts';

export interface Feature {
	/** The first release in which it works. */
	since: string;
	/** Reads well before "needs Svelte 5.20". */
	name: string;
	/** Older releases break only in some set-ups, which this variant of the rule names. */
	soft?: 'typescript' | 'form-default';
	/** Advice on doing without it, where that is not plain. */
	instead?: string;
	/** Where to show it, if not at the node itself. */
	at?: (node: Node) => Node | undefined;
	/** The kinds of node that `is` need be asked about. */
	on: string[];
	is: (node: Node, path: Path) => boolean;
}

type NodeOf<Type> = Extract<Node, { type: Type }>;

function feature<Type extends Node['type']>(
	since: string,
	name: string,
	on: Type | Type[],
	is: (node: NodeOf<Type>, path: Path) => unknown = () => true
): Feature {
	return { since, name, on: [on].flat(), is: (node, path) => Boolean(is(node as NodeOf<Type>, path)) };
}

const rune = (since: string, name: string): Feature =>
	feature(since, `\`${name}\``, 'CallExpression', (node, path) => runeOf(node, path) === name);

/** An attribute of `<svelte:options>`, which the parser keeps apart from the markup. */
function option(
	since: string,
	name: string,
	attribute: string,
	is: (options: AST.SvelteOptions) => unknown = () => true
): Feature {
	const at = (node: Node): Node | undefined =>
		node.type === 'Root' && node.options ? findAttribute(node.options, attribute) : undefined;
	return { ...feature(since, name, 'Root', (root) => at(root) && is(root.options!)), at };
}

/** A style in another language is the preprocessor's to read. */
const inPlainCss = (path: Path): boolean =>
	path.some((outer) => outer.type === 'StyleSheet' && outer.attributes.length === 0);

const voidElements = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;

const onElement = (path: Path): boolean =>
	/^(RegularElement|Svelte(Element|Window|Document|Body))$/.test(path.at(-1)?.type ?? '');
const inMarkup = (path: Path): boolean => path[1]?.type === 'Fragment';
const blockAround = (path: Path): string | undefined => path.at(-2)?.type;

function binding(since: string, ...names: string[]): Feature {
	const list = names.map((name) => `\`${name}\``).join(' or ');
	return feature(
		since,
		`A binding to ${list}`,
		'BindDirective',
		(node, path) => names.includes(node.name) && onElement(path)
	);
}

function expressionOf({ value }: AST.Attribute): Node | undefined {
	const [only, ...rest] = value === true ? [] : [value].flat();
	return only?.type === 'ExpressionTag' && rest.length === 0 ? bare(only.expression) : undefined;
}

/** Whether a compiler before 5.25 knows the target of a write to be a `$derived`, and so refuses it. */
function isKnownDerived(wrapped: Node, path: Path): boolean {
	const target = bare(wrapped);
	const derives = (init: Node | null | undefined): boolean =>
		runeOf(init, path)?.startsWith('$derived') ?? false;
	if (target.type === 'Identifier') {
		const declarator = findBinding(target.name, path)?.node;
		if (declarator?.type !== 'VariableDeclarator' || !derives(declarator.init)) return false;
		// It reads a script from the top. A write above the declaration gets through, and works.
		const script = path.find((outer) => outer.type === 'Program');
		return !(script && startOf(target) < declarator.start && declarator.start < script.end);
	}
	const body = path.findLast((outer) => outer.type === 'ClassBody');
	return (body?.body ?? []).some((field) => {
		if (field.type !== 'PropertyDefinition' || !derives(field.value)) return false;
		return dottedName(target) === `this.${fieldNameOf(field)}`;
	});
}

function hasTypes(script: Node): boolean {
	let found = false;
	visit(script, (node) => (found ||= node.type.startsWith('TS') || asTypeScript(node).importKind === 'type'));
	return found;
}

/** Outside any function, or directly in a `$derived`, and not in the module script, where it was always allowed. */
function awaitsReactively(path: Path): boolean {
	const inner = path.slice(path.findLastIndex(isFunction) + 1);
	if (inner.some((outer) => runeOf(outer, path) === '$derived')) return true;
	return inner[0]?.type === 'Root' && !(inner[1]?.type === 'Script' && inner[1].context === 'module');
}

/** Syntax by the Svelte release that added it. A test compiles each row with that release and the one before. */
export const features = {
	restProps: feature('3.20.0', '`$$restProps`', 'Identifier', (node) => node.name === '$$restProps'),
	nullish: feature(
		'3.24.0',
		'`?.` or `??` in a component',
		['ChainExpression', 'LogicalExpression'],
		(node, [root]) => root?.type === 'Root' && (node.type === 'ChainExpression' || node.operator === '??')
	),
	slots: feature('3.25.0', '`$$slots`', 'Identifier', (node) => node.name === '$$slots'),
	keyBlock: feature('3.28.0', '`{#key}`', 'KeyBlock'),
	fragment: feature('3.35.0', '`<svelte:fragment>`', 'SvelteFragment'),
	styleProp: feature(
		'3.38.0',
		'A CSS custom property on a component',
		'Attribute',
		(node, path) => node.name.startsWith('--') && path.at(-1)?.type === 'Component'
	),
	constTag: feature('3.46.0', '`{@const}`', 'ConstTag'),
	styleDirective: feature('3.46.0', 'A `style:` directive', 'StyleDirective'),
	dynamicElement: feature('3.47.0', '`<svelte:element>`', 'SvelteElement'),
	constInIf: feature(
		'3.48.0',
		'`{@const}` in `{#if}`',
		'ConstTag',
		(_node, path) => blockAround(path) === 'IfBlock'
	),
	importantStyle: feature('3.52.0', '`|important`', 'StyleDirective', (node) => node.modifiers.length),
	stopImmediate: feature('3.56.0', '`|stopImmediatePropagation`', 'OnDirective', (node) =>
		node.modifiers.includes('stopImmediatePropagation')
	),
	mediaBinding: binding('3.56.0', 'naturalWidth', 'naturalHeight', 'readyState'),
	document: feature('3.57.0', '`<svelte:document>`', 'SvelteDocument'),
	textBinding: binding('3.58.0', 'innerText'),
	resizeBinding: binding(
		'3.59.0',
		'contentRect',
		'contentBoxSize',
		'borderBoxSize',
		'devicePixelContentBoxSize'
	),
	screenBinding: binding('3.59.0', 'devicePixelRatio', 'fullscreenElement', 'visibilityState'),
	elementOption: option('4.0.0', 'The option `customElement` of `<svelte:options>`', 'customElement'),
	runes: feature(
		'5.0.0',
		'A rune',
		'CallExpression',
		(node, path) => runeOf(node, path) && !hasFallback(node, path)
	),
	snippets: feature('5.0.0', 'A snippet', ['SnippetBlock', 'RenderTag']),
	eventAttribute: feature('5.0.0', 'An event attribute', 'Attribute', (node, path) => {
		const handler = /^on[a-z]{3,}$/.test(node.name) && onElement(path) ? expressionOf(node) : undefined;
		// Svelte 4 sets the attribute as text, which is right for a string. Custom elements take it as a property.
		return (
			handler && !/Literal$/.test(handler.type) && !(path.at(-1) as AST.RegularElement).name.includes('-')
		);
	}),
	moduleAttribute: feature('5.0.0', '`<script module>`', 'Script', (node) => findAttribute(node, 'module')),
	typedMarkup: {
		...feature('5.0.0', 'TypeScript in markup', [], (_node, path) => inMarkup(path)),
		on: ['TSAsExpression', 'TSNonNullExpression', 'TSSatisfiesExpression', 'TSTypeAnnotation']
	},
	typedScript: {
		...feature('5.0.0', 'Without a preprocessor, TypeScript in a script', 'Script', hasTypes),
		soft: 'typescript',
		instead:
			'To ship JavaScript, add `vitePreprocess({ script: true })` to the Svelte config and build with svelte-package.'
	},
	runesOption: {
		...option('5.0.0', 'The option `runes` of `<svelte:options>`', 'runes'),
		instead:
			'Svelte 5 tells the mode from the syntax, so without the option only apps that force a mode on their dependencies notice.'
	},
	cssOption: option('5.0.0', 'The option `css` of `<svelte:options>`', 'css'),
	elementWithoutTag: option(
		'5.0.0',
		'`customElement` without a `tag`',
		'customElement',
		({ customElement }) => customElement && !customElement.tag
	),
	focusBinding: feature(
		'5.0.0',
		'A binding to `focused`, `activeElement` or `pointerLockElement`',
		'BindDirective',
		(node, path) => /^(focused|activeElement|pointerLockElement)$/.test(node.name) && onElement(path)
	),
	sizeBinding: feature(
		'5.0.0',
		'A binding to the size of `<svg>` or of a void element',
		'BindDirective',
		(node, path) => {
			const element = path.at(-1);
			return (
				/^(client|offset)(Width|Height)$/.test(node.name) &&
				element?.type === 'RegularElement' &&
				(element.name === 'svg' || voidElements.test(element.name))
			);
		}
	),
	dynamicInputType: feature(
		'5.0.0',
		'`bind:value` on an `<input>` whose `type` is an expression',
		'BindDirective',
		(node, path) => {
			const element = path.at(-1);
			if (node.name !== 'value' || element?.type !== 'RegularElement' || element.name !== 'input')
				return false;
			const type = findAttribute(element, 'type');
			return type && expressionOf(type);
		}
	),
	globalBlock: feature(
		'5.0.0',
		'`:global` without parentheses',
		'PseudoClassSelector',
		(node, path) => node.name === 'global' && !node.args && inPlainCss(path)
	),
	nestedElementRule: feature(
		'5.0.0',
		'A nested CSS rule that starts with an element name',
		'Rule',
		(node, path) => {
			// Svelte 4 takes the name for a property.
			const start = node.prelude.children[0]?.children[0];
			const first = start?.selectors[0];
			const isElement = !start?.combinator && first?.type === 'TypeSelector' && first.name !== '*';
			return isElement && path.at(-2)?.type === 'Rule' && inPlainCss(path);
		}
	),
	boundary: feature('5.3.0', '`<svelte:boundary>`', 'SvelteBoundary'),
	eachWithoutItem: feature('5.4.0', '`{#each}` without `as`', 'EachBlock', (node) => !node.context),
	exportedSnippet: feature('5.5.0', 'Exporting a snippet', 'ExportSpecifier', (node, path) => {
		const [root] = path;
		return (
			root?.type === 'Root' &&
			path[1] === root.module &&
			findBinding(nameOf(node.local)!, [root.fragment, ...path])?.node.type === 'SnippetBlock'
		);
	}),
	defaultValue: {
		...feature(
			'5.6.0',
			'`defaultValue` or `defaultChecked`',
			'Attribute',
			(node, path) => /^default(Value|Checked)$/.test(node.name) && onElement(path)
		),
		soft: 'form-default'
	},
	functionBinding: feature(
		'5.9.0',
		'A function binding',
		'BindDirective',
		(node) => node.expression.type === 'SequenceExpression'
	),
	inspectTrace: rune('5.14.0', '$inspect.trace'),
	classValue: feature(
		'5.16.0',
		'An object or array as `class`',
		'Attribute',
		(node, path) =>
			node.name === 'class' &&
			onElement(path) &&
			/^(Object|Array)Expression$/.test(expressionOf(node)?.type ?? '')
	),
	constInBoundary: feature(
		'5.17.5',
		'`{@const}` in a boundary',
		'ConstTag',
		(_node, path) => blockAround(path) === 'SvelteBoundary'
	),
	propsId: rune('5.20.0', '$props.id'),
	constInKey: feature(
		'5.20.3',
		'`{@const}` in `{#key}`',
		'ConstTag',
		(_node, path) => blockAround(path) === 'KeyBlock'
	),
	writableDerived: feature(
		'5.25.0',
		'Assigning to a `$derived`',
		['AssignmentExpression', 'UpdateExpression', 'BindDirective'],
		(node, path) => isKnownDerived(writtenBy(node)!, path)
	),
	attach: feature('5.29.0', '`{@attach}`', 'AttachTag'),
	genericSnippet: feature('5.30.0', 'A generic snippet', 'SnippetBlock', (node) => node.typeParams),
	constructorState: feature(
		'5.31.0',
		'Declaring state in a constructor',
		'AssignmentExpression',
		(node, path) => /^\$(state(\.raw)?|derived(\.by)?)$/.test(runeOf(node.right, path) ?? '')
	),
	importAttributes: feature(
		'5.33.17',
		'An import attribute',
		['ImportDeclaration', 'ExportNamedDeclaration', 'ExportAllDeclaration'],
		// The parser for TypeScript always took them.
		(node, [, script]) =>
			node.attributes?.length && !(script?.type === 'Script' && findAttribute(script, 'lang'))
	),
	await: feature('5.36.0', '`await` in a component or a `$derived`', 'AwaitExpression', (_node, path) =>
		awaitsReactively(path)
	),
	effectPending: rune('5.36.0', '$effect.pending'),
	boundaryPending: feature(
		'5.36.0',
		"A boundary's `pending`",
		'SvelteBoundary',
		(node) =>
			findAttribute(node, 'pending') ??
			node.fragment.nodes.find(
				(child) => child.type === 'SnippetBlock' && child.expression.name === 'pending'
			)
	),
	awaitInConst: feature(
		'5.38.0',
		'`await` in `{@const}`',
		'AwaitExpression',
		(_node, path) => awaitsReactively(path) && path.some((outer) => outer.type === 'ConstTag')
	),
	stateEager: rune('5.41.0', '$state.eager'),
	richSelect: feature('5.47.0', 'An element inside `<option>`', 'RegularElement', (_node, path) =>
		path.some((outer) => outer.type === 'RegularElement' && outer.name === 'option')
	),
	shadowOptions: option(
		'5.49.0',
		"An object as a custom element's `shadow`",
		'customElement',
		({ customElement }) => typeof customElement?.shadow === 'object'
	),
	commentInTag: feature(
		'5.53.0',
		'A comment inside a tag',
		['RegularElement', 'Component'],
		(node, [root]) => {
			const end = node.attributes.at(-1)?.end ?? 0;
			const isBetweenAttributes = ({ start }: AST.JSComment): boolean =>
				start > node.start &&
				start < end &&
				!node.attributes.some((each) => each.start <= start && start < each.end);
			return root?.type === 'Root' && root.comments.some(isBetweenAttributes);
		}
	),
	declarationTag: feature('5.56.0', 'A declaration tag', 'DeclarationTag'),
	contextPresence: feature(
		'5.57.0',
		'The third function of `createContext`',
		'VariableDeclarator',
		(node, path) =>
			node.id.type === 'ArrayPattern' &&
			node.id.elements[2] &&
			node.init &&
			calledExport(bare(node.init), path, 'svelte') === 'createContext'
	),
	customRenderer: option('5.59.0', '`customRenderer`', 'customRenderer')
} satisfies Record<string, Feature>;

export type FeatureId = keyof typeof features;
