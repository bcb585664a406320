// Follows a variable's value through members, aliases, blocks and local functions, to its sinks.
import { remember } from '../../../base/lists.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import { bare, keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { globalCalled, globals, isBuiltIn, methodCalled, methods } from './built-ins.ts';
import type { Component, Variable } from './component.ts';
import { callsOf, functionAt } from './functions.ts';
import { isComponentTag, isHandler, isReactiveStatement } from './nodes.ts';
import type { NodeOf } from './nodes.ts';

/** Which part of the variable's value an expression carries. */
interface Part {
	/** Members below the variable. */
	depth: number;
	/** New arrays and objects around that part. */
	wraps: number;
	/** The `$:`, block or tag that memoizes the part with runes: it updates only for a different object. */
	memo?: { node: Node; depth: number };
}

/** A place where a part of the value ends up. */
export interface Sink extends Part {
	/**
	 * `read`: its members are read. `rendered`: as text. `called`: a method of unknown effect is called on it.
	 * `reassigned`: to its own variable. `stored`: in another variable. `passed`: as a prop.
	 * `key`: of a `{#key}`. `escapes`: into code that is not followed.
	 */
	kind:
		| 'read'
		| 'rendered'
		| 'mutated'
		| 'called'
		| 'reassigned'
		| 'compared'
		| 'stored'
		| 'passed'
		| 'key'
		| 'escapes';
	node: Node;
}

const inside = (part: Part): Part =>
	part.wraps > 0 ? { ...part, wraps: part.wraps - 1 } : { ...part, depth: part.depth + 1 };
const wrapped = (part: Part, count = 1): Part => ({ ...part, wraps: part.wraps + count });
// A copy is made again only when what it was made from is, so it stays memoized.
const copied = (part: Part): Part => wrapped(inside(part));
const memoizedBy = (node: Node, part: Part): Part =>
	part.wraps > 0 || part.memo ? part : { ...part, memo: { node, depth: part.depth } };

/** Places that take a value as a primitive, or drop it. */
const consumers =
	/^(UnaryExpression|UpdateExpression|(Expression|If|While|DoWhile|For|ForIn|Throw)Statement|IfBlock|HtmlTag|DebugTag|(Class|Style|On)Directive|Svelte(Element|Component))$/;

/** Recursion can wrap or descend without end. */
const maxDepth = 6;

const cache = new WeakMap<Variable, Sink[]>();

export function sinksOf(component: Component, variable: Variable): Sink[] {
	return remember(cache, variable, () => new DataFlow(component, variable).sinks);
}

class DataFlow {
	readonly sinks: Sink[] = [];
	private readonly seen = new Map<Node, Set<string>>();
	private readonly component: Component;
	private readonly source: Variable;

	constructor(component: Component, source: Variable) {
		this.component = component;
		this.source = source;
		this.followVariable(source, { depth: 0, wraps: 0 });
	}

	private addSink(kind: Sink['kind'], node: Node, part: Part): void {
		const isOfWrapper =
			part.wraps > 0 && /^(read|rendered|mutated|called|reassigned|compared|key)$/.test(kind);
		if (!isOfWrapper) this.sinks.push({ ...part, kind, node });
	}

	private followVariable(variable: Variable | undefined, part: Part): void {
		for (const reference of variable?.references ?? [])
			if (reference.type === 'Identifier') this.follow(reference, part);
	}

	private follow(node: Node, part: Part): void {
		const key = `${part.depth} ${part.wraps} ${part.memo?.depth}`;
		const seen = this.seen.get(node) ?? new Set();
		if (seen.has(key) || part.depth > maxDepth || part.wraps > maxDepth) return;
		this.seen.set(node, seen.add(key));

		const parent = this.component.parentOf(node);
		if (bare(parent) !== parent) return this.follow(parent, part);
		if (parent.type === 'BindDirective') return this.followAttribute(parent, part);
		if (this.component.writerOf(node) || consumers.test(parent.type)) return;
		switch (parent.type) {
			case 'MemberExpression':
				return parent.object === node ? this.followMember(parent, part) : undefined;
			case 'ConditionalExpression':
				return parent.test === node ? undefined : this.follow(parent, part);
			case 'LogicalExpression':
				return parent.operator === '&&' && parent.left === node ? undefined : this.follow(parent, part);
			case 'AwaitExpression':
			case 'SequenceExpression':
				return this.follow(parent, part);
			case 'BinaryExpression':
				if (parent.operator === 'in') this.addSink('read', parent, part);
				return /^[!=]==?$/.test(parent.operator) ? this.addSink('compared', node, part) : undefined;
			case 'SwitchStatement':
			case 'SwitchCase':
				return this.addSink('compared', node, part);
			case 'Property':
				return parent.value === node
					? this.follow(this.component.parentOf(parent), wrapped(part))
					: undefined;
			case 'SpreadElement':
				this.addSink('read', parent, part);
				return this.follow(parent, inside(part));
			case 'ArrayExpression':
			case 'ObjectExpression':
				return this.follow(parent, wrapped(part));
			case 'CallExpression':
			case 'NewExpression':
				return parent.callee === node ? undefined : this.followArgument(parent, node, part);
			case 'ReturnStatement':
			case 'ArrowFunctionExpression':
				return this.followResult(this.component.pathTo(node).findLast(isFunction)!, part);
			case 'VariableDeclarator': {
				const tag = this.component.parentOf(this.component.parentOf(parent));
				return this.assign(parent.id, part, tag.type === 'ConstTag' ? tag : undefined);
			}
			case 'AssignmentPattern':
				return this.assign(parent.left, part);
			case 'AssignmentExpression': {
				if (!/^(\|\||&&|\?\?)?=$/.test(parent.operator)) return;
				const path = this.component.pathTo(parent);
				const isDerived = isReactiveStatement(path[3]) && !path.some(isFunction);
				return this.assign(parent.left, part, isDerived ? path[3] : undefined);
			}
			case 'ForOfStatement':
				this.addSink('read', node, part);
				return this.assign(
					parent.left.type === 'VariableDeclaration' ? parent.left.declarations[0]!.id : parent.left,
					inside(part)
				);
			case 'EachBlock': {
				if (parent.expression !== node) return;
				this.addSink('read', node, part);
				// A block that names a store goes on updating its rows whatever their identity.
				const namesStore = this.component.variablesIn(node).some(({ kind }) => kind === 'store');
				return this.assign(parent.context, inside(part), namesStore ? undefined : parent);
			}
			case 'AwaitBlock':
				return this.assign(parent.value, part, parent);
			case 'TemplateLiteral':
				return this.addSink('rendered', node, part);
			case 'KeyBlock':
				return this.addSink('key', parent, part);
			case 'SpreadAttribute':
				this.addSink('read', parent, part);
				return this.followAttribute(parent, inside(part));
			case 'ExpressionTag': {
				const attribute = this.component.parentOf(parent);
				if (attribute.type !== 'Attribute' || (Array.isArray(attribute.value) && attribute.value.length > 1))
					return this.addSink('rendered', node, part);
				const isComputed = !this.component.rootOf(node);
				return this.followAttribute(attribute, isComputed ? memoizedBy(attribute, part) : part);
			}
			default:
				return this.addSink('escapes', node, part);
		}
	}

	private followAttribute(attribute: Node, part: Part): void {
		const tag = this.component.parentOf(attribute);
		if (isComponentTag(tag)) this.addSink('passed', attribute, part);
		else if (tag.type === 'SlotElement') this.addSink('escapes', attribute, part);
		else if (attribute.type === 'Attribute') this.addSink('rendered', attribute, part);
	}

	private followMember(member: NodeOf<'MemberExpression'>, part: Part): void {
		const parent = this.component.parentOf(member);
		const isDeleted = parent.type === 'UnaryExpression' && parent.operator === 'delete';
		if (isDeleted || this.component.writerOf(member)) this.addSink('mutated', member, part);
		if (!this.component.pathTo(member).some(isHandler)) this.addSink('read', member, part);
		if (parent.type === 'CallExpression' && parent.callee === member) this.followMethod(parent, part);
		else if (keyOf(member) !== 'length') this.follow(member, inside(part));
	}

	private followMethod(call: NodeOf<'CallExpression'>, part: Part): void {
		const { name } = methodCalled(call);
		if (methods.mutating.has(name)) this.addSink('mutated', call, part);
		else if (methods.effectful.has(name) || !isBuiltIn(name)) this.addSink('called', call, part);
		if (methods.searching.has(name) && call.arguments[0]) this.addSink('compared', call, inside(part));
		if (methods.iterating.has(name) && call.arguments[0]) {
			const callback = functionAt(this.component, call.arguments[0]);
			if (!callback && this.component.variableAt(call.arguments[0])?.kind !== 'global')
				this.addSink('escapes', call, inside(part));
			const positions = name!.startsWith('reduce') ? [1] : /sort/i.test(name!) ? [0, 1] : [0];
			for (const position of positions) this.assign(callback?.params[position], inside(part));
		}
		if (methods.copying.has(name) || name === 'values') this.follow(call, copied(part));
		else if (methods.picking.has(name) || name === 'get') this.follow(call, inside(part));
		else if (name === 'entries') this.follow(call, wrapped(copied(part)));
		else if (/^(sort|reverse|fill|add|set)$/.test(name ?? '')) this.follow(call, part);
	}

	private followArgument(call: NodeOf<'CallExpression' | 'NewExpression'>, argument: Node, part: Part): void {
		const position = (call.arguments as Node[]).indexOf(argument);
		const global = globalCalled(this.component, call);
		const { name, receiver } = methodCalled(call);
		const callee = functionAt(this.component, call.callee);
		const rest = callee?.params.find(({ type }) => type === 'RestElement');
		if (callee) return this.assign(callee.params[position] ?? rest, part);
		if (global === 'Object.assign' && position === 0) {
			this.addSink('mutated', call, part);
			return this.follow(call, part);
		}
		if (globals.copying.test(global)) {
			this.addSink('read', call, part);
			return this.follow(call, wrapped(copied(part), global === 'Object.entries' ? 1 : 0));
		}
		if (/^(JSON\.stringify|Object\.keys)$/.test(global)) return this.addSink('read', call, part);
		if (globals.primitive.test(global) || global.startsWith('console.')) return;
		if (methods.searching.has(name)) return this.addSink('compared', argument, part);
		if (name === 'concat') return this.follow(call, copied(part));
		if (methods.mutating.has(name)) return this.assign(receiver, wrapped(part));
		this.addSink('escapes', argument, part);
		// In `a = change(a)` the function may well return its argument.
		const outer = this.component.parentOf(call);
		const target = outer.type === 'AssignmentExpression' && this.component.variableAt(outer.left);
		if (target === this.source && part.depth === 0) this.addSink('reassigned', outer, part);
	}

	private followResult(callee: Node, part: Part): void {
		const outer = this.component.parentOf(callee);
		const { name } = methodCalled(outer);
		if (name === 'map') return this.follow(outer, wrapped(part));
		if (/^(flatMap|reduce|reduceRight)$/.test(name ?? '')) return this.follow(outer, part);
		if (methods.iterating.has(name) || isHandler(outer)) return;
		const calls = callsOf(this.component, callee);
		if (!calls) this.addSink('escapes', callee, part);
		for (const call of calls ?? []) this.follow(call, part);
	}

	private assign(target: Node | null | undefined, value: Part, memoizer?: Node): void {
		if (!target) return;
		if (target.type === 'AssignmentPattern') return this.assign(target.left, value, memoizer);
		if (target.type === 'RestElement') return this.assign(target.argument, wrapped(value), memoizer);
		if (target.type === 'ObjectPattern' || target.type === 'ArrayPattern') {
			// A block reads the members of a row's pattern from the row that it memoizes.
			const whole = memoizer?.type === 'EachBlock' ? memoizedBy(memoizer, value) : value;
			this.addSink('read', target, whole);
			for (const each of target.type === 'ObjectPattern' ? target.properties : target.elements)
				this.assign(each?.type === 'Property' ? each.value : each, inside(whole), memoizer);
			return;
		}
		let depth = 0;
		for (let node = bare(target); node.type === 'MemberExpression'; node = bare(node.object)) depth++;
		const variable = this.component.rootOf(target);
		if (variable === this.source)
			return value.depth === depth ? this.addSink('reassigned', target, value) : undefined;
		if (!variable || /^(global|import|store)$/.test(variable.kind))
			return this.addSink('escapes', target, value);
		if (!memoizer && !/^(local|markup)$/.test(variable.kind)) this.addSink('stored', target, value);
		this.followVariable(variable, memoizer ? memoizedBy(memoizer, value) : wrapped(value, depth));
	}
}
