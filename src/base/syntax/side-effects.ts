import { findBinding, isFunction } from './scope.ts';
import { bare, dottedName, visit } from './tree.ts';
import type { Node, Path } from './tree.ts';

const changesArgument = /^(Object|Reflect)\.(assign|set|defineProperty|defineProperties|setPrototypeOf)$/;
const changesGlobal = /(^|\.)(define|add|append|prepend|insert|set|register|push)\w*$/;

function rootOf(wrapped: Node): Node {
	const node = bare(wrapped);
	return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** Whose object a chain of members starts from. Undefined for the module's own. */
function ownerOf(node: Node | undefined, path: Path): 'global' | 'import' | undefined {
	const root = node && rootOf(node);
	if (root?.type !== 'Identifier') return undefined;
	const binding = findBinding(root.name, path);
	if (binding) return binding.statement?.type === 'ImportDeclaration' ? 'import' : undefined;
	// Runes, and what CommonJS gives a module for its own.
	return /^(\$.*|module|exports)$/.test(root.name) ? undefined : 'global';
}

/** Whether a statement runs when its module loads, and changes something outside the module. */
export function hasSideEffect(node: Node, path: Path): boolean {
	return (
		node.type === 'ExpressionStatement' &&
		!path.some((outer) => isFunction(outer) || outer.type === 'PropertyDefinition') &&
		reachesOutside(node.expression, path, new Set())
	);
}

/** For an expression whose value is thrown away, so that a call is there for what it does. */
function reachesOutside(wrapped: Node, path: Path, entered: Set<Node>): boolean {
	const node = bare(wrapped);
	const within = (inner: Node): boolean => reachesOutside(inner, path, entered);
	switch (node.type) {
		case 'AssignmentExpression':
			return bare(node.left).type === 'MemberExpression' && ownerOf(node.left, path) !== undefined;
		case 'LogicalExpression':
			return within(node.right);
		case 'SequenceExpression':
			return node.expressions.some(within);
		case 'AwaitExpression':
		case 'UnaryExpression':
			return within(node.argument);
		case 'CallExpression': {
			const name = dottedName(node.callee) ?? '';
			const owner = ownerOf(node.callee, path);
			if (owner === 'global' && changesArgument.test(name))
				return ownerOf(node.arguments[0], path) !== undefined;
			if (owner === 'global') return changesGlobal.test(name) && !/^set(Timeout|Immediate)$/.test(name);
			// An import that is passed only the module's own values, as in `freeze(table)`, may change just those.
			if (owner === 'import') return name.includes('.') || !changesOnlyOwn(node.arguments, name, path);
			return bodyReachesOutside(node.callee, path, entered);
		}
		default:
			return false;
	}
}

const changesOnlyOwn = ([first]: Node[], callee: string, path: Path): boolean =>
	first?.type === 'Identifier' && !ownerOf(first, path) && !changesGlobal.test(callee);

/** Looks into a function of the module's own, called by name or immediately invoked. */
function bodyReachesOutside(wrapped: Node, path: Path, entered: Set<Node>): boolean {
	const callee = bare(wrapped);
	const declared = callee.type === 'Identifier' ? findBinding(callee.name, path)?.node : callee;
	const called = declared?.type === 'VariableDeclarator' ? declared.init : declared;
	if (!called || !isFunction(called) || entered.has(called)) return false;
	entered.add(called);
	let found = false;
	visit(called, (node, inner) => {
		if (node.type === 'ExpressionStatement' && !inner.slice(1).some(isFunction))
			found ||= reachesOutside(node.expression, [...path, ...inner], entered);
	});
	return found;
}
