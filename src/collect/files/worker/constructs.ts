import { kindOf } from '../../../base/file-kinds.ts';
import type { FileKind } from '../../../base/file-kinds.ts';
import { groupBy } from '../../../base/lists.ts';
import { computedImportAt } from '../../../base/syntax/computed-imports.ts';
import { onServer } from '../../../base/syntax/conditions.ts';
import { conditionsOf, isUnconditional } from '../../../base/syntax/guards.ts';
import { frameworkNamespaceAt, namespaceUseAt } from '../../../base/syntax/namespace-members.ts';
import { calledExport } from '../../../base/syntax/origins.ts';
import { tryParse } from '../../../base/syntax/parse.ts';
import { isExportLet } from '../../../base/syntax/props.ts';
import { hasFallback, runeOf } from '../../../base/syntax/runes.ts';
import { declarationsIn, findBinding, isFunction } from '../../../base/syntax/scope.ts';
import { hasSideEffect } from '../../../base/syntax/side-effects.ts';
import { features } from '../../../base/syntax/svelte-features.ts';
import type { Feature } from '../../../base/syntax/svelte-features.ts';
import {
	bare,
	dottedName,
	findAttribute,
	isCalledBy,
	keyOf,
	nameOf,
	startOf,
	textOf,
	visit
} from '../../../base/syntax/tree.ts';
import type { Node, Path } from '../../../base/syntax/tree.ts';
import { Lines, readText } from '../../../base/text.ts';
import type { Point } from '../../../base/text.ts';
import type { Construct } from '../facts.ts';
import { processEnvKeyAt } from './process-env.ts';

const featuresByNode = groupBy(
	Object.entries(features).flatMap(([id, feature]: [string, Feature]) =>
		feature.on.map((type) => ({ ...feature, id, type }))
	),
	({ type }) => type
);

/** Only the first of each of these is recorded for a file. */
const onceEach: Construct['kind'][] = [
	'instance-method',
	'rune',
	'tailwind',
	'reads-context',
	'legacy',
	'export',
	'state-field',
	'svelte-runtime',
	'defines-element',
	'namespace-probe',
	'side-effect'
];

/** Collects one file's constructs during a walk of its tree. */
export class ConstructCollector {
	readonly found: Construct[] = [];
	private readonly seen = new Set<string>();
	private readonly namespaces = new Set<string>();
	private readonly kind: FileKind;

	constructor(kind: FileKind) {
		this.kind = kind;
	}

	readonly visit = (node: Node, path: Path): void => {
		const add = (kind: Construct['kind'], detail = '', at = node): void => {
			const key = onceEach.includes(kind)
				? kind
				: kind === 'feature' || kind.startsWith('renders')
					? kind + detail
					: `${kind}${startOf(at)}${kind === 'exported-name' ? detail : ''}`;
			if (!this.seen.has(key)) this.found.push({ kind, detail, offset: startOf(at) });
			this.seen.add(key);
		};
		if (this.kind === 'declaration') return;
		collectInScript(node, path, add);
		if (path.length === 0) for (const name of namespacesOf(node)) this.namespaces.add(name);
		collectNamespaceUse(node, path, this.namespaces, add);
		if (this.kind !== 'component' && hasSideEffect(node, path)) add('side-effect');
		if (node.type === 'StyleSheet' && node.attributes.length === 0)
			this.found.push({ kind: 'plain-style', offset: node.content.start, detail: String(node.content.end) });
		if (this.kind === 'component') collectInComponent(node, path, add);
		else collectExportedNames(node, add);
		for (const { id, is, at } of featuresByNode.get(node.type) ?? []) {
			// Svelte never sees a plain module's syntax.
			if ((this.kind !== 'module' || id === 'contextPresence') && is(node, path))
				add('feature', id, at?.(node));
		}
	};
}

type AddConstruct = (kind: Construct['kind'], detail?: string, at?: Node) => void;

/** Read ahead of the walk, since markup and functions may come before the import. */
function namespacesOf(tree: Node): string[] {
	const programs = tree.type === 'Root' ? [tree.module?.content, tree.instance?.content] : [tree];
	return programs.flatMap((program) =>
		program?.type === 'Program' ? program.body.flatMap((node) => frameworkNamespaceAt(node) ?? []) : []
	);
}

function collectNamespaceUse(
	node: Node,
	path: Path,
	namespaces: ReadonlySet<string>,
	add: AddConstruct
): void {
	const use = namespaceUseAt(node, path, namespaces);
	if (use?.kind === 'probe') add('namespace-probe');
	if (use?.kind === 'need')
		add(use.inFunction ? 'member-in-function' : 'member-on-load', `${use.specifier} ${use.name}`);
}

function collectExportedNames(node: Node, add: AddConstruct): void {
	if (node.type === 'ExportSpecifier') add('exported-name', nameOf(node.exported));
	if (node.type === 'ExportNamedDeclaration')
		for (const [name] of declarationsIn(node)) add('exported-name', name);
}

function collectInScript(node: Node, path: Path, add: AddConstruct): void {
	if (node.type === 'MemberExpression' && node.object.type === 'MetaProperty') {
		const name = dottedName(node);
		if (name === 'import.meta.env' && !isProbed(node, path)) add('import-meta-env');
		if (name === 'import.meta.glob') add('bundler-feature', name);
	}
	const envKey = processEnvKeyAt(node, path);
	if (envKey !== undefined) add('process-env', envKey);
	const computed = computedImportAt(node);
	if (computed) add('computed-import', computed);
	if (callsInstanceMethod(node, path)) add('instance-method', dottedName(node));
	const rune = node.type === 'CallExpression' ? runeOf(node, path) : undefined;
	if (rune && !hasFallback(node, path)) add('rune', rune);
	if (node.type === 'PropertyDefinition' && runeOf(node.value, path)) add('state-field', '', node.value!);
	if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern') {
		const last = node.id.properties.at(-1);
		if (last?.type === 'RestElement' && runeOf(node.init, path) === '$props') add('props-rest', '', last);
	}
	if (isSvelteRuntime(node)) add('svelte-runtime');
	if (keyOf(node) === 'define' && dottedName(node)?.endsWith('customElements.define')) add('defines-element');
	const isEmptyExport = node.type === 'ExportNamedDeclaration' && !node.declaration && !node.specifiers[0];
	if (node.type.startsWith('Export') && !isEmptyExport) add('export');
}

/** By names that survive minifying: Svelte 4 and 5 set a global, and 3 and 4 keep these lists for each component. */
function isSvelteRuntime(node: Node): boolean {
	if (node.type === 'AssignmentExpression')
		return /^(window|globalThis)\.__svelte$/.test(dottedName(node.left) ?? '');
	return (
		node.type === 'ObjectExpression' &&
		['on_mount', 'before_update'].every((key) => node.properties.some((property) => keyOf(property) === key))
	);
}

/** `import.meta.env?.DEV` and `import.meta.env && ...` are written for bundlers that lack it. */
function isProbed(node: Node, path: Path): boolean {
	const parent = path.at(-1);
	if (parent?.type === 'MemberExpression' && parent.optional) return true;
	if (parent?.type === 'UnaryExpression' || (parent?.type === 'LogicalExpression' && parent.left === node))
		return true;
	const asksFirst = (test: Node): boolean =>
		dottedName(test) === 'import.meta.env' ||
		(test.type === 'UnaryExpression' && asksFirst(test.argument)) ||
		((test.type === 'LogicalExpression' || test.type === 'BinaryExpression') &&
			[test.left, test.right].some(asksFirst));
	return path.some((outer) => {
		if (outer.type === 'IfStatement' || outer.type === 'ConditionalExpression') return asksFirst(outer.test);
		return outer.type === 'LogicalExpression' ? asksFirst(outer.left) : outer.type === 'TryStatement';
	});
}

function collectInComponent(node: Node, path: Path, add: AddConstruct): void {
	if (node.type === 'StyleSheet') {
		const attribute = findAttribute(node, 'lang') ?? findAttribute(node, 'type');
		const language = textOf(attribute)?.replace(/^text\//, '');
		if (language && language !== 'css') add('style-language', language, attribute);
		const global = findAttribute(node, 'global');
		if (global && hasScopedRule(node.children)) add('style-global', '', global);
	}
	if (node.type === 'Atrule' && /^(apply|tailwind)$/.test(node.name))
		add('tailwind', node.prelude.startsWith('--') ? 'mixin' : `@${node.name}`);

	const [name] = usedName(node)?.split('.') ?? [];
	if (name) {
		const binding =
			findBinding(name, path) ?? (name.startsWith('$') ? findBinding(name.slice(1), path) : undefined);
		if (!binding && !name.startsWith('$$')) add('undeclared', name);
		if (node.type === 'Component' && binding?.statement?.type === 'ImportDeclaration') {
			const conditions = conditionsOf(node, path, 0);
			if (conditions?.every((each) => onServer(each, { node, path })?.every((need) => need === 'props')))
				add(conditions.length > 0 ? 'renders-for-props' : 'renders', String(binding.statement.source.value));
		}
	}
	if (readsContext(node, path)) add('reads-context');

	const [root] = path;
	if (root?.type !== 'Root' || root.options?.runes === false) return;
	const atTop = path[1] === root.instance && path.length === 3;
	if (atTop && node.type === 'LabeledStatement' && node.label.name === '$') add('legacy', '$:');
	if (atTop && isExportLet(node)) add('legacy', 'export let');
	if (node.type === 'Identifier' && /^\$\$(props|restProps)$/.test(node.name)) add('legacy', node.name);
	const called = calledExport(node, path, 'svelte');
	if (called === 'beforeUpdate' || called === 'afterUpdate') add('legacy', called);
}

/** svelte-preprocess wraps every selector in `:global`, and some of its releases leave the attribute behind. */
function hasScopedRule(nodes: readonly Node[]): boolean {
	return nodes.some((node) => {
		if (node.type === 'Atrule')
			return !node.name.endsWith('keyframes') && hasScopedRule(node.block?.children ?? []);
		if (node.type !== 'Rule') return false;
		return node.prelude.children.some(
			({ children: [first] }) =>
				!first?.selectors.some(
					(part) => part.type === 'PseudoClassSelector' && /^(global|root|host)$/.test(part.name)
				)
		);
	});
}

/** The component, action, transition, animation or snippet that a piece of markup needs. */
function usedName(node: Node): string | undefined {
	switch (node.type) {
		case 'Component':
		case 'UseDirective':
		case 'TransitionDirective':
		case 'AnimateDirective':
			return node.name;
		case 'RenderTag': {
			const call = bare(node.expression);
			return call.type === 'CallExpression' ? dottedName(call.callee) : undefined;
		}
		default:
			return undefined;
	}
}

/** `getContext`, and the wrappers that libraries put around it: `getMapContext()`, `const { scene } = useScene()`. */
function readsContext(node: Node, path: Path): boolean {
	const name = (node.type === 'CallExpression' && dottedName(node.callee)) || '';
	const parent = path.at(-1);
	const isPickedFrom = parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern';
	return (/Context|Ctx/.test(name) && !/^set|\.set$/.test(name)) || (isPickedFrom && /^use[A-Z]/.test(name));
}

/** An unconditional `x.$destroy()` and the like, where `x` is a parameter or was made from one with `new`. */
function callsInstanceMethod(node: Node, path: Path): boolean {
	if (node.type !== 'MemberExpression' || !isCalledBy(node, path.at(-1))) return false;
	if (!/^\$(set|on|destroy)$/.test(keyOf(node) ?? '')) return false;
	const declarationOf = (value: Node): Node | undefined =>
		value.type === 'Identifier' ? findBinding(value.name, path)?.node : undefined;
	const receiver = declarationOf(node.object);
	const source =
		receiver?.type === 'VariableDeclarator' && receiver.init?.type === 'NewExpression'
			? declarationOf(receiver.init.callee)
			: receiver;
	const isParameter = path.some(
		(outer) => 'params' in outer && outer.params.some((parameter) => parameter === source)
	);
	return isParameter && isUnconditional(node, path, path.findLastIndex(isFunction) + 1);
}

/** A construct in a source file. */
export type SourceConstruct = Construct & { point: Point };

/** The constructs of source files, to tell what the author wrote from what the build added. Null for one that only a preprocessor can read. */
export function constructsOfSources(sources: string[]): (SourceConstruct[] | null)[] {
	return sources.map((source) => {
		const lines = new Lines(readText(source));
		const kind = kindOf(source);
		const tree = kind && tryParse(source, lines.text);
		if (!tree) return null;
		const constructs = new ConstructCollector(kind);
		visit(tree, constructs.visit);
		return constructs.found.map((add) => ({ ...add, point: lines.pointAt(add.offset) }));
	});
}
