import { runeOf } from './runes.ts';
import type { Node, Path } from './tree.ts';

/** Whether a server evaluates `node` whenever it enters `path[from]`. */
export function isUnconditional(node: Node, path: Path, from = 0): boolean {
	return path
		.slice(from)
		.every((outer, index) => alwaysEvaluates(outer, path[from + index + 1] ?? node, path));
}

/** A test, and how it must come out. */
export interface Condition {
	test: Node;
	wanted: boolean;
	/** The nodes above the test. */
	path: Path;
	/** The test is a list, which must have an item. */
	isList?: true;
}

/** The conditions under which `node` is evaluated once `path[from]` is entered. Undefined if anything else stands in the way. */
export function conditionsOf(node: Node, path: Path, from: number): Condition[] | undefined {
	const conditions: Condition[] = [];
	for (let depth = from; depth < path.length; depth++) {
		const [outer, inner] = [path[depth]!, path[depth + 1] ?? node];
		if (alwaysEvaluates(outer, inner, path)) continue;
		const tests = testsBefore(outer, inner);
		if (!tests) return undefined;
		conditions.push(...tests.map((test) => ({ ...test, path: path.slice(0, depth + 1) })));
	}
	return conditions;
}

function testsBefore(outer: Node, inner: Node): Omit<Condition, 'path'>[] | undefined {
	switch (outer.type) {
		case 'IfStatement':
		case 'ConditionalExpression':
		case 'IfBlock':
			return [{ test: outer.test, wanted: inner === outer.consequent }];
		case 'LogicalExpression':
			return [{ test: outer.left, wanted: outer.operator === '&&' }];
		case 'EachBlock':
			return inner === outer.body ? [{ test: outer.expression, wanted: true, isList: true }] : undefined;
		case 'BlockStatement': {
			const exits = (outer.body as Node[]).slice(0, (outer.body as Node[]).indexOf(inner)).filter(mayLeave);
			const tests = exits.flatMap((exit) =>
				exit.type === 'IfStatement' && !mayLeave(exit.alternate) ? [{ test: exit.test, wanted: false }] : []
			);
			return tests.length === exits.length ? tests : undefined;
		}
		default:
			return undefined;
	}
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
		case 'TryStatement':
			return inner === outer.finalizer || !outer.handler;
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
			return !/^(Switch|For)Statement$|^(On|Use|Transition|Animate|Bind)Directive$|^(SnippetBlock|AttachTag|DebugTag|Svelte(Window|Document|Body|Boundary))$/.test(
				outer.type
			);
	}
}

/** Whether a statement can return, throw or jump, and so may guard what follows it. */
function mayLeave(statement: Node | null | undefined): boolean {
	switch (statement?.type) {
		case 'ReturnStatement':
		case 'ThrowStatement':
		case 'BreakStatement':
		case 'ContinueStatement':
		case 'SwitchStatement':
			return true;
		case 'ForStatement':
		case 'ForInStatement':
		case 'ForOfStatement':
		case 'WhileStatement':
		case 'DoWhileStatement':
		case 'LabeledStatement':
			return mayLeave(statement.body);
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
