// Follows a variable's value through members, aliases, blocks and local functions, to where it ends up.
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
	/** The `$:`, block or tag that, with runes, passes the part on only when it is another object. */
	held?: { node: Node; depth: number };
}

export interface Fate extends Part {
	/**
	 * `opened`: its members are read. `changed`: in place. `called`: a method of unknown effect.
	 * `reassigned`: given back to its own variable. `stored`: in another variable. `passed`: as a prop.
	 * `escapes`: to code that is not followed.
	 */
	kind:
		| 'opened'
		| 'printed'
		| 'changed'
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
// A copy is made again only when what it was made from is, so it stays held.
const copied = (part: Part): Part => wrapped(inside(part));
const heldBy = (node: Node, part: Part): Part =>
	part.wraps > 0 || part.held ? part : { ...part, held: { node, depth: part.depth } };

/** Places that take a value as a primitive, or drop it. */
const consumers =
	/^(UnaryExpression|UpdateExpression|(Expression|If|While|DoWhile|For|ForIn|Throw)Statement|IfBlock|HtmlTag|DebugTag|(Class|Style|On)Directive|Svelte(Element|Component))$/;

/** Recursion can wrap or descend without end. */
const deepest = 6;

const known = new WeakMap<Variable, Fate[]>();

export function fatesOf(component: Component, variable: Variable): Fate[] {
	return remember(known, variable, () => new Flow(component, variable).fates);
}

class Flow {
	readonly fates: Fate[] = [];
	private readonly seen = new Map<Node, Set<string>>();
	private readonly component: Component;
	private readonly source: Variable;

	constructor(component: Component, source: Variable) {
		this.component = component;
		this.source = source;
		this.followVariable(source, { depth: 0, wraps: 0 });
	}

	private end(kind: Fate['kind'], node: Node, part: Part): void {
		const isOfWrapper =
			part.wraps > 0 && /^(opened|printed|changed|called|reassigned|compared|key)$/.test(kind);
		if (!isOfWrapper) this.fates.push({ ...part, kind, node });
	}

	private followVariable(variable: Variable | undefined, part: Part): void {
		for (const reference of variable?.references ?? [])
			if (reference.type === 'Identifier') this.follow(reference, part);
	}

	private follow(node: Node, part: Part): void {
		const key = `${part.depth} ${part.wraps} ${part.held?.depth}`;
		const seen = this.seen.get(node) ?? new Set();
		if (seen.has(key) || part.depth > deepest || part.wraps > deepest) return;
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
				if (parent.operator === 'in') this.end('opened', parent, part);
				return /^[!=]==?$/.test(parent.operator) ? this.end('compared', node, part) : undefined;
			case 'SwitchStatement':
			case 'SwitchCase':
				return this.end('compared', node, part);
			case 'Property':
				return parent.value === node
					? this.follow(this.component.parentOf(parent), wrapped(part))
					: undefined;
			case 'ArrayExpression':
				return this.follow(parent, wrapped(part));
			case 'SpreadElement':
				this.end('opened', parent, part);
				return this.follow(parent, inside(part));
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
				return this.assign(
					parent.left,
					part,
					isReactiveStatement(path[3]) && !path.some(isFunction) ? path[3] : undefined
				);
			}
			case 'ForOfStatement':
				this.end('opened', node, part);
				return this.assign(
					parent.left.type === 'VariableDeclaration' ? parent.left.declarations[0]!.id : parent.left,
					inside(part)
				);
			case 'EachBlock': {
				if (parent.expression !== node) return;
				this.end('opened', node, part);
				// A block that names a store goes on updating its rows whatever their identity.
				const namesStore = this.component.variablesIn(node).some(({ kind }) => kind === 'store');
				return this.assign(parent.context, inside(part), namesStore ? undefined : parent);
			}
			case 'AwaitBlock':
				return this.assign(parent.value, part, parent);
			case 'TemplateLiteral':
				return this.end('printed', node, part);
			case 'KeyBlock':
				return this.end('key', parent, part);
			case 'SpreadAttribute':
				this.end('opened', parent, part);
				return this.followAttribute(parent, inside(part));
			case 'ExpressionTag': {
				const attribute = this.component.parentOf(parent);
				if (attribute.type !== 'Attribute' || (Array.isArray(attribute.value) && attribute.value.length > 1))
					return this.end('printed', node, part);
				const isComputed = !this.component.rootOf(node);
				return this.followAttribute(attribute, isComputed ? heldBy(attribute, part) : part);
			}
			default:
				return this.end('escapes', node, part);
		}
	}

	private followAttribute(attribute: Node, part: Part): void {
		const tag = this.component.parentOf(attribute);
		if (isComponentTag(tag)) this.end('passed', attribute, part);
		else if (tag.type === 'SlotElement') this.end('escapes', attribute, part);
		else if (attribute.type === 'Attribute') this.end('printed', attribute, part);
	}

	private followMember(member: NodeOf<'MemberExpression'>, part: Part): void {
		const parent = this.component.parentOf(member);
		const isDeleted = parent.type === 'UnaryExpression' && parent.operator === 'delete';
		if (isDeleted || this.component.writerOf(member)) this.end('changed', member, part);
		if (!this.component.pathTo(member).some(isHandler)) this.end('opened', member, part);
		if (parent.type === 'CallExpression' && parent.callee === member) this.followMethod(parent, part);
		else if (keyOf(member) !== 'length') this.follow(member, inside(part));
	}

	private followMethod(call: NodeOf<'CallExpression'>, part: Part): void {
		const { name } = methodCalled(call);
		if (methods.changing.has(name)) this.end('changed', call, part);
		else if (methods.acting.has(name) || !isBuiltIn(name)) this.end('called', call, part);
		if (methods.searching.has(name) && call.arguments[0]) this.end('compared', call, inside(part));
		if (methods.visiting.has(name) && call.arguments[0]) {
			const callback = functionAt(this.component, call.arguments[0]);
			if (!callback && this.component.variableAt(call.arguments[0])?.kind !== 'global')
				this.end('escapes', call, inside(part));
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
		if (callee)
			return this.assign(
				callee.params[position] ?? callee.params.find(({ type }) => type === 'RestElement'),
				part
			);
		if (global === 'Object.assign' && position === 0) {
			this.end('changed', call, part);
			return this.follow(call, part);
		}
		if (globals.copying.test(global)) {
			this.end('opened', call, part);
			return this.follow(call, wrapped(copied(part), global === 'Object.entries' ? 1 : 0));
		}
		if (/^(JSON\.stringify|Object\.keys)$/.test(global)) return this.end('opened', call, part);
		if (globals.measuring.test(global) || global.startsWith('console.')) return;
		if (methods.searching.has(name)) return this.end('compared', argument, part);
		if (name === 'concat') return this.follow(call, copied(part));
		if (methods.changing.has(name)) return this.assign(receiver, wrapped(part));
		this.end('escapes', argument, part);
		// In `a = change(a)` the function may well return its argument.
		const outer = this.component.parentOf(call);
		if (
			outer.type === 'AssignmentExpression' &&
			part.depth === 0 &&
			this.component.variableAt(outer.left) === this.source
		)
			this.end('reassigned', outer, part);
	}

	private followResult(callee: Node, part: Part): void {
		const outer = this.component.parentOf(callee);
		const { name } = methodCalled(outer);
		if (name === 'map') return this.follow(outer, wrapped(part));
		if (/^(flatMap|reduce|reduceRight)$/.test(name ?? '')) return this.follow(outer, part);
		if (methods.visiting.has(name) || isHandler(outer)) return;
		const calls = callsOf(this.component, callee);
		if (!calls) this.end('escapes', callee, part);
		for (const call of calls ?? []) this.follow(call, part);
	}

	private assign(target: Node | null | undefined, value: Part, holder?: Node): void {
		if (!target) return;
		if (target.type === 'AssignmentPattern') return this.assign(target.left, value, holder);
		if (target.type === 'RestElement') return this.assign(target.argument, wrapped(value), holder);
		if (target.type === 'ObjectPattern' || target.type === 'ArrayPattern') {
			// A block reads the members of a row's pattern from the row that it holds.
			const whole = holder?.type === 'EachBlock' ? heldBy(holder, value) : value;
			this.end('opened', target, whole);
			for (const each of target.type === 'ObjectPattern' ? target.properties : target.elements)
				this.assign(each?.type === 'Property' ? each.value : each, inside(whole), holder);
			return;
		}
		let depth = 0;
		for (let node = bare(target); node.type === 'MemberExpression'; node = bare(node.object)) depth++;
		const variable = this.component.rootOf(target);
		if (variable === this.source)
			return value.depth === depth ? this.end('reassigned', target, value) : undefined;
		if (!variable || /^(global|import|store)$/.test(variable.kind)) return this.end('escapes', target, value);
		if (!holder && !/^(inner|markup)$/.test(variable.kind)) this.end('stored', target, value);
		this.followVariable(variable, holder ? heldBy(holder, value) : wrapped(value, depth));
	}
}
