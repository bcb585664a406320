import { calledExport } from './origins.ts';
import { runeOf } from './runes.ts';
import { findBinding, isFunction, isValueReference } from './scope.ts';
import { startOf, visit } from './tree.ts';
import type { Node, Path, Tree } from './tree.ts';

/** What browsers have and no Node has. `navigator` is missing because Node 21 gained it. */
const browserGlobals = new Set(
	`window self document location history screen localStorage sessionStorage indexedDB customElements CSS alert confirm
	matchMedia getComputedStyle getSelection requestAnimationFrame cancelAnimationFrame requestIdleCallback cancelIdleCallback
	innerWidth innerHeight scrollX scrollY devicePixelRatio addEventListener removeEventListener
	Node Element HTMLElement SVGElement Image Audio AudioContext DOMParser DOMRect FileReader XMLHttpRequest Worker
	IntersectionObserver MutationObserver ResizeObserver`.split(/\s+/)
);

/** Most files can be passed over without a walk. */
const mentionsAny = new RegExp(`\\b(${[...browserGlobals].join('|')})\\b`);

/** When code runs on a server without any condition. */
export type Moment = 'import' | 'setup' | 'destroy';

export interface GlobalUse {
	name: string;
	offset: number;
	moment: Moment;
	/** It is a default, which a given value keeps from running. */
	isDefault: boolean;
}

/** Uses of browser globals that a server is certain to reach. Any condition on the way counts as a guard. */
export function findBrowserGlobals(tree: Tree, text: string): GlobalUse[] {
	if (!mentionsAny.test(text)) return [];
	const references: { name: string; node: Node; path: Path }[] = [];
	const calls = new Map<Node, { node: Node; path: Path }[]>();
	const polyfilled = new Set<string>();

	visit(tree, (node, path) => {
		const parent = path.at(-1);
		if (node.type !== 'Identifier' || !parent) return;
		if (browserGlobals.has(node.name)) {
			const outer = path.at(-2);
			if (
				outer?.type === 'AssignmentExpression' &&
				outer.left === parent &&
				parent.type === 'MemberExpression' &&
				parent.property === node
			)
				polyfilled.add(node.name);
			const isProbe = parent.type === 'UnaryExpression' && parent.operator === 'typeof';
			if (!isProbe && isValueReference(node, path) && !findBinding(node.name, path))
				references.push({ name: node.name, node, path: [...path] });
		}
		if (parent.type !== 'CallExpression') return;
		const declared = findBinding(node.name, path)?.node;
		const callee = declared?.type === 'VariableDeclarator' ? declared.init : declared;
		if (!callee || !isFunction(callee)) return;
		if (!calls.has(callee)) calls.set(callee, []);
		calls.get(callee)!.push({ node, path: [...path] });
	});

	/** When a function is run by the call that it, or its name, stands in. */
	const momentOfUse = (node: Node, path: Path, seen: Set<Node>): Moment | undefined => {
		const call = path.at(-1);
		if (call?.type !== 'CallExpression') return undefined;
		const destroys = calledExport(call, path, 'svelte') === 'onDestroy';
		const runsNow =
			call.callee === node ||
			runeOf(call, path) === '$derived.by' ||
			calledExport(call, path, 'svelte') === 'untrack';
		const moment = destroys || runsNow ? momentOf(call, path.slice(0, -1), seen) : undefined;
		return moment && destroys ? 'destroy' : moment;
	};
	const momentOf = (node: Node, path: Path, seen: Set<Node>): Moment | undefined => {
		const depth = path.findLastIndex(isFunction);
		if (!isUnconditional(node, path, depth + 1)) return undefined;
		const enclosing = path[depth];
		if (!enclosing) return path[0]?.type === 'Root' && path[1] !== path[0].module ? 'setup' : 'import';
		if (seen.has(enclosing) || ('generator' in enclosing && enclosing.generator)) return undefined;
		seen.add(enclosing);
		const uses = [{ node: enclosing, path: path.slice(0, depth) }, ...(calls.get(enclosing) ?? [])];
		return uses.map((use) => momentOfUse(use.node, use.path, seen)).find(Boolean);
	};

	return references.flatMap(({ name, node, path }) => {
		const moment = polyfilled.has(name) ? undefined : momentOf(node, path, new Set());
		const isDefault =
			path.some((outer) => outer.type === 'AssignmentPattern') ||
			(moment === 'setup' && isLegacyProp(path[4], path[3]));
		return moment ? [{ name, offset: startOf(node), moment, isDefault }] : [];
	});
}

const isLegacyProp = (declaration: Node | undefined, statement: Node | undefined): boolean =>
	statement?.type === 'ExportNamedDeclaration' &&
	declaration?.type === 'VariableDeclaration' &&
	declaration.kind === 'let';

/** Whether a server evaluates `node` whenever it enters `path[from]`. */
export function isUnconditional(node: Node, path: Path, from = 0): boolean {
	return path
		.slice(from)
		.every((outer, index) => alwaysEvaluates(outer, path[from + index + 1] ?? node, path));
}

function alwaysEvaluates(outer: Node, inner: Node, path: Path): boolean {
	switch (outer.type) {
		case 'IfStatement':
		case 'ConditionalExpression':
		case 'WhileStatement':
		case 'IfBlock':
			return inner === outer.test;
		case 'LogicalExpression':
			return inner === outer.left;
		case 'AssignmentExpression':
			return inner === outer.left || !/^(\?\?|\|\||&&)=$/.test(outer.operator);
		case 'ForInStatement':
		case 'ForOfStatement':
			return inner === outer.right;
		case 'EachBlock':
		case 'AwaitBlock':
			return inner === outer.expression;
		case 'PropertyDefinition':
			return outer.static;
		case 'Program':
		case 'BlockStatement':
			return !(outer.body as Node[]).slice(0, (outer.body as Node[]).indexOf(inner)).some(mayLeave);
		case 'CallExpression':
			// `a?.b(window)` evaluates no argument without `a`, and the server drops `$inspect` and `$effect` whole.
			return (
				inner === outer.callee ||
				!(
					path.some(({ type }) => type === 'ChainExpression') ||
					/^\$(inspect|effect)/.test(runeOf(outer, path) ?? '')
				)
			);
		case 'Attribute':
			return !outer.name.startsWith('on');
		// A component decides whether its children render.
		case 'Component':
		case 'SvelteComponent':
		case 'SvelteSelf':
		case 'SlotElement':
			return inner.type !== 'Fragment';
		default:
			return !/^(Try|Switch|For)Statement$|^(On|Use|Transition|Animate|Bind)Directive$|^(SnippetBlock|AttachTag|DebugTag|Svelte(Window|Document|Body|Boundary))$/.test(
				outer.type
			);
	}
}

/** Whether a statement can return or throw, and so may guard what follows it. */
function mayLeave(statement: Node | null | undefined): boolean {
	switch (statement?.type) {
		case 'ReturnStatement':
		case 'ThrowStatement':
		case 'SwitchStatement':
			return true;
		case 'IfStatement':
			return [statement.consequent, statement.alternate].some(mayLeave);
		case 'TryStatement':
			return [statement.block, statement.handler?.body].some(mayLeave);
		case 'BlockStatement':
			return statement.body.some(mayLeave);
		default:
			return false;
	}
}
