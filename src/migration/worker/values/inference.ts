// Infers how deep, how plain and how surely defined a value is, from the expressions that produce it.
import { isFunction } from '../../../base/syntax/scope.ts';
import { bare, dottedName, findAttribute, keyOf, textOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { globalCalled, globals, methodCalled, methods } from './built-ins.ts';
import type { Component, Variable } from './component.ts';
import { sinksOf } from './data-flow.ts';
import { callsOf, functionAt, initialOf } from './functions.ts';
import { isComponentTag } from './nodes.ts';
import type { NodeOf } from './nodes.ts';
import { isDeclaredPrimitive, isPrimitiveStore, storeOf } from './primitives.ts';

export interface InferredType {
	/** How many levels may be objects: 0 for a primitive. */
	nesting: number;
	/** How many levels are sure to be plain data that the component created and nothing else refers to. */
	plain: number;
	/** How many levels are sure not to be `undefined`. */
	defined: number;
	/** An object literal's keys. Where they differ between values, a member may be missing. */
	keys?: string;
}

const primitive: InferredType = { nesting: 0, plain: Infinity, defined: Infinity };
const missing: InferredType = { ...primitive, defined: 0 };
const unknown: InferredType = { nesting: Infinity, plain: 0, defined: 0 };
const instance: InferredType = { ...unknown, defined: 1 };

function either(...types: InferredType[]): InferredType {
	const keys = new Set(types.flatMap((inferred) => inferred.keys ?? []));
	return {
		nesting: Math.max(0, ...types.map(({ nesting }) => nesting)),
		plain: Math.min(...types.map(({ plain }) => plain)),
		defined: Math.min(keys.size > 1 ? 1 : Infinity, ...types.map(({ defined }) => defined)),
		keys: [...keys][0]
	};
}
const shifted = ({ nesting, plain, defined }: InferredType, by: number): InferredType => ({
	nesting: Math.max(0, nesting + by),
	plain: Math.max(0, plain + by),
	defined: Math.max(0, defined + by)
});
const memberOf = (inferred: InferredType): InferredType => shifted(inferred, -1);
const listOf = (...items: InferredType[]): InferredType => shifted(either(...items), 1);

const primitiveMembers = /(^|\.)(length|(target|currentTarget)\.(value|checked))$/;

/** Where many variables depend on one another, the type is unknown after this many steps. */
const maxSteps = 3000;

export function inferType(component: Component, subject: Node | Variable): InferredType {
	const inference = new Inference(component);
	return 'references' in subject ? inference.variable(subject) : inference.value(subject);
}

/** What an assignment or a binding writes to its target. */
export const inferAssigned = (component: Component, target: Node): InferredType =>
	new Inference(component).received(target);

class Inference {
	private readonly component: Component;
	private readonly inProgress = new Set<Variable>();
	private steps = 0;

	constructor(component: Component) {
		this.component = component;
	}

	variable(variable: Variable): InferredType {
		if (variable.name === 'undefined') return missing;
		if (variable.kind === 'store' && isPrimitiveStore(this.component, storeOf(this.component, variable)))
			return primitive;
		if (/^(import|store|global)$/.test(variable.kind)) return unknown;
		// Assigning a variable to itself adds nothing.
		if (this.inProgress.has(variable)) return primitive;
		this.inProgress.add(variable);
		const assigned = variable.writes
			.filter(({ depth }) => depth === 0)
			.map(({ target }) => this.received(target));
		const isComputed = variable.writes.some(
			({ node }) => node.type !== 'BindDirective' && this.component.isTracked(node)
		);
		const declared =
			variable.id && (!isComputed || initialOf(this.component, variable)) ? [this.received(variable.id)] : [];
		const passed =
			variable.kind !== 'prop' ? [] : [isDeclaredPrimitive(this.component, variable) ? missing : unknown];
		let inferred =
			assigned.length + declared.length > 0 ? either(...declared, ...assigned, ...passed) : unknown;
		if (inferred.nesting > 0 && inferred.plain > 0)
			for (const { kind, node, depth } of sinksOf(this.component, variable))
				if (kind === 'mutated') inferred = either(inferred, shifted(this.inserted(node), depth + 1));
		this.inProgress.delete(variable);
		return inferred;
	}

	value(wrapped: Node | null | undefined): InferredType {
		if (!wrapped) return missing;
		if (wrapped.type !== 'Literal' && this.steps++ > maxSteps) return unknown;
		const node = bare(wrapped);
		if (isFunction(node)) return { ...primitive, defined: 1 };
		switch (node.type) {
			case 'Literal':
			case 'TemplateLiteral':
			case 'BinaryExpression':
			case 'UpdateExpression':
				return primitive;
			case 'UnaryExpression':
				return node.operator === 'void' ? missing : primitive;
			case 'ConditionalExpression':
				return either(this.value(node.consequent), this.value(node.alternate));
			case 'LogicalExpression': {
				const left = this.value(node.left);
				return either(
					node.operator === '&&' ? left : { ...left, defined: Math.max(1, left.defined) },
					this.value(node.right)
				);
			}
			case 'AwaitExpression':
				return this.value(node.argument);
			case 'SpreadElement':
				return memberOf(this.value(node.argument));
			case 'ArrayExpression':
				return listOf(...node.elements.map((element) => this.value(element)));
			case 'ObjectExpression': {
				const members = node.properties.map((each) =>
					each.type !== 'Property'
						? this.value(each)
						: each.kind === 'init'
							? { ...this.value(each.value), keys: undefined }
							: unknown
				);
				const hasNoSpread = node.properties.every(({ type }) => type === 'Property');
				return {
					...listOf(...members),
					keys: hasNoSpread ? node.properties.map(keyOf).sort().join() : undefined
				};
			}
			case 'MemberExpression': {
				if (primitiveMembers.test(dottedName(node) ?? keyOf(node) ?? '')) return primitive;
				const member = memberOf(this.value(node.object));
				return node.computed || node.optional ? { ...member, defined: 0 } : member;
			}
			case 'Identifier': {
				const variable = this.component.variableAt(node);
				if (!variable) return unknown;
				const inferred = this.variable(variable);
				return inferred.nesting > 0 && this.isShared(variable) ? { ...inferred, plain: 0 } : inferred;
			}
			case 'CallExpression':
				return this.result(node);
			case 'NewExpression':
				return instance;
			default:
				return unknown;
		}
	}

	/** Whether an object can still be reached through this variable after it is put into the state that is being inferred. */
	private isShared(variable: Variable): boolean {
		if (variable === [...this.inProgress][0]) return false;
		if (!/^(local|markup)$/.test(variable.kind)) return true;
		return initialOf(this.component, variable)?.type === 'ObjectExpression' && variable.references.length > 1;
	}

	private result(call: NodeOf<'CallExpression'>): InferredType {
		const global = globalCalled(this.component, call);
		const { name, receiver } = methodCalled(call);
		if (globals.primitive.test(global) || methods.primitive.has(name)) return primitive;
		if (/^(JSON\.parse|structuredClone)$/.test(global) || name === 'json')
			return { ...instance, plain: Infinity };
		if (global === 'Object.keys' || name === 'split') return listOf(primitive);
		if (global === 'Array') return listOf(missing);
		if (global === 'Array.from')
			return listOf(call.arguments[1] ? this.returned(call.arguments[1]) : unknown);
		if (name === 'map') return listOf(this.returned(call.arguments[0]));
		if (name === 'fill') {
			const item = this.value(call.arguments[0]);
			return listOf(item.nesting > 0 ? { ...item, plain: 0 } : item);
		}
		if (name === 'reduce') return either(this.returned(call.arguments[0]), this.value(call.arguments[1]));
		if (methods.picking.has(name)) return { ...memberOf(this.value(receiver)), defined: 0 };
		if (name === 'sort' || name === 'reverse') return this.value(receiver);
		if (!methods.copying.has(name)) return this.returned(call.callee);
		const whole = this.value(receiver);
		if (whole.nesting === 0 && whole.defined > 0) return primitive;
		const added = name === 'concat' ? call.arguments.map((each) => this.value(each)) : [];
		return either(listOf(memberOf(whole), ...added), ...added);
	}

	private returned(node: Node | undefined): InferredType {
		const callee = node && functionAt(this.component, node);
		if (!callee || callee.async || callee.generator) return unknown;
		if (callee.body.type !== 'BlockStatement') return this.value(callee.body);
		const returns = this.component
			.all('ReturnStatement')
			.filter((each) => this.component.pathTo(each).findLast(isFunction) === callee);
		const fallsOff = callee.body.body.at(-1)?.type !== 'ReturnStatement';
		return either(...returns.map(({ argument }) => this.value(argument)), fallsOff ? missing : primitive);
	}

	/** What a mutation puts into the object. */
	private inserted(node: Node): InferredType {
		if (node.type !== 'CallExpression') return this.component.writerOf(node) ? this.received(node) : missing;
		const values = node.arguments.map((each) => this.value(each));
		return either(...(methodCalled(node).name === 'assign' ? values.slice(1).map(memberOf) : values));
	}

	/** What a name or member gets where it is declared or assigned. */
	received(target: Node): InferredType {
		const parent = this.component.parentOf(target);
		switch (parent.type) {
			case 'VariableDeclarator': {
				const loop = this.component.parentOf(this.component.parentOf(parent));
				return !parent.init && loop.type === 'ForOfStatement'
					? memberOf(this.value(loop.right))
					: this.value(parent.init);
			}
			case 'AssignmentExpression':
				return /^(\|\||&&|\?\?)?=$/.test(parent.operator) ? this.value(parent.right) : primitive;
			case 'UpdateExpression':
				return primitive;
			case 'AssignmentPattern':
				return either({ ...this.received(parent), defined: 1 }, this.value(parent.right));
			case 'Property':
				return memberOf(this.received(this.component.parentOf(parent)));
			case 'ArrayPattern':
				return memberOf(this.received(parent));
			case 'EachBlock':
				return memberOf(this.value(parent.expression));
			case 'BindDirective':
				return this.bound(parent);
			default:
				return 'params' in parent
					? this.argument(parent, (parent.params as Node[]).indexOf(target))
					: unknown;
		}
	}

	private argument(callee: Node, position: number): InferredType {
		if (position < 0) return { ...primitive, defined: 1 };
		const { name, receiver } = methodCalled(this.component.parentOf(callee));
		if (methods.iterating.has(name)) {
			const isItem = /sort/i.test(name!) || position === (name!.startsWith('reduce') ? 1 : 0);
			return isItem ? memberOf(this.value(receiver)) : primitive;
		}
		const calls = callsOf(this.component, callee);
		return calls?.length ? either(...calls.map((call) => this.value(call.arguments[position]))) : unknown;
	}

	private bound(directive: NodeOf<'BindDirective'>): InferredType {
		const tag = this.component.parentOf(directive);
		if (isComponentTag(tag)) return { ...unknown, defined: Infinity };
		const isChoice = directive.name === 'group' || ('name' in tag && tag.name === 'select');
		if (!isChoice || directive.name === 'this') return primitive;
		const choices = this.component
			.all('RegularElement')
			.filter(({ name }) => /^(option|input)$/.test(name))
			.map((element) => findAttribute(element, 'value')?.value ?? [])
			.flat()
			.flatMap((part) => (part !== true && part.type === 'ExpressionTag' ? this.value(part.expression) : []));
		const choice = { ...either(...choices), defined: Infinity };
		const element = tag as NodeOf<'RegularElement'>;
		const isMany =
			findAttribute(element, 'multiple') ?? textOf(findAttribute(element, 'type')) === 'checkbox';
		return isMany ? listOf(choice) : choice;
	}
}
