// What can be said of a value from the expressions that make it.
import { isFunction } from '../../../base/syntax/scope.ts';
import { bare, dottedName, findAttribute, keyOf, textOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { globalCalled, globals, methodCalled, methods } from './built-ins.ts';
import type { Component, Variable } from './component.ts';
import { fatesOf } from './flows.ts';
import { callsOf, functionAt, initialOf } from './functions.ts';
import { isComponentTag } from './nodes.ts';
import type { NodeOf } from './nodes.ts';

export interface Shape {
	/** How many levels may be objects: 0 for a primitive. */
	nesting: number;
	/** How many levels are sure to be plain data that the component made and nothing else holds. */
	plain: number;
	/** How many levels are sure not to be `undefined`. */
	defined: number;
	/** An object literal's keys. Where they differ between values, a member may be missing. */
	keys?: string;
}

const primitive: Shape = { nesting: 0, plain: Infinity, defined: Infinity };
const nothing: Shape = { ...primitive, defined: 0 };
const foreign: Shape = { nesting: Infinity, plain: 0, defined: 0 };
const instance: Shape = { ...foreign, defined: 1 };

function either(...shapes: Shape[]): Shape {
	const keys = new Set(shapes.flatMap((shape) => shape.keys ?? []));
	return {
		nesting: Math.max(0, ...shapes.map(({ nesting }) => nesting)),
		plain: Math.min(...shapes.map(({ plain }) => plain)),
		defined: Math.min(keys.size > 1 ? 1 : Infinity, ...shapes.map(({ defined }) => defined)),
		keys: [...keys][0]
	};
}
const shifted = ({ nesting, plain, defined }: Shape, by: number): Shape => ({
	nesting: Math.max(0, nesting + by),
	plain: Math.max(0, plain + by),
	defined: Math.max(0, defined + by)
});
const memberOf = (shape: Shape): Shape => shifted(shape, -1);
const listOf = (...items: Shape[]): Shape => shifted(either(...items), 1);

/** Variables that depend on one another in a dense web are given up on. */
const mostSteps = 3000;

export function shapeOf(component: Component, subject: Node | Variable): Shape {
	const reader = new ShapeReader(component);
	return 'references' in subject ? reader.variable(subject) : reader.value(subject);
}

/** What an assignment or a binding gives to its target. */
export const shapeGiven = (component: Component, target: Node): Shape =>
	new ShapeReader(component).received(target);

/** Whether a variable is declared as a string, number or boolean, which then stands for whatever it is given. */
export function isDeclaredPrimitive(component: Component, variable: Variable): boolean {
	const annotation = (variable.id as { typeAnnotation?: { typeAnnotation: { type: string } } } | undefined)
		?.typeAnnotation;
	if (annotation) return /^TS(String|Number|Boolean)Keyword$/.test(annotation.typeAnnotation.type);
	const initial = initialOf(component, variable);
	return initial?.type === 'Literal' && typeof initial.value !== 'object';
}

class ShapeReader {
	private readonly component: Component;
	private readonly open = new Set<Variable>();
	private steps = 0;

	constructor(component: Component) {
		this.component = component;
	}

	variable(variable: Variable): Shape {
		if (variable.name === 'undefined') return nothing;
		if (/^(import|store|global)$/.test(variable.kind)) return foreign;
		// What a variable gives to itself adds nothing.
		if (this.open.has(variable)) return primitive;
		this.open.add(variable);
		const assigned = variable.writes
			.filter(({ depth }) => depth === 0)
			.map(({ target }) => this.received(target));
		const isComputed = variable.writes.some(
			({ node }) => node.type !== 'BindDirective' && this.component.isWatched(node)
		);
		const declared =
			variable.id && (!isComputed || initialOf(this.component, variable)) ? [this.received(variable.id)] : [];
		const given =
			variable.kind !== 'prop' ? [] : [isDeclaredPrimitive(this.component, variable) ? nothing : foreign];
		let shape = assigned.length + declared.length > 0 ? either(...declared, ...assigned, ...given) : foreign;
		if (shape.nesting > 0 && shape.plain > 0)
			for (const { kind, node, depth } of fatesOf(this.component, variable))
				if (kind === 'changed') shape = either(shape, shifted(this.inserted(node), depth + 1));
		this.open.delete(variable);
		return shape;
	}

	value(wrapped: Node | null | undefined): Shape {
		if (!wrapped) return nothing;
		if (wrapped.type !== 'Literal' && this.steps++ > mostSteps) return foreign;
		const node = bare(wrapped);
		if (isFunction(node)) return { ...primitive, defined: 1 };
		switch (node.type) {
			case 'Literal':
			case 'TemplateLiteral':
			case 'BinaryExpression':
			case 'UpdateExpression':
				return primitive;
			case 'UnaryExpression':
				return node.operator === 'void' ? nothing : primitive;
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
							: foreign
				);
				const isWhole = node.properties.every(({ type }) => type === 'Property');
				return {
					...listOf(...members),
					keys: isWhole ? node.properties.map(keyOf).sort().join() : undefined
				};
			}
			case 'MemberExpression': {
				if (
					/(^|\.)(length|(target|currentTarget)\.(value|checked))$/.test(
						dottedName(node) ?? keyOf(node) ?? ''
					)
				)
					return primitive;
				const member = memberOf(this.value(node.object));
				return node.computed || node.optional ? { ...member, defined: 0 } : member;
			}
			case 'Identifier': {
				const variable = this.component.variableAt(node);
				if (!variable) return foreign;
				const shape = this.variable(variable);
				return shape.nesting > 0 && this.isShared(variable) ? { ...shape, plain: 0 } : shape;
			}
			case 'CallExpression':
				return this.result(node);
			case 'NewExpression':
				return instance;
			default:
				return foreign;
		}
	}

	/** Whether an object stays within reach by this name after it is put into the state that is being read. */
	private isShared(variable: Variable): boolean {
		if (variable === [...this.open][0]) return false;
		if (!/^(inner|markup)$/.test(variable.kind)) return true;
		return initialOf(this.component, variable)?.type === 'ObjectExpression' && variable.references.length > 1;
	}

	private result(call: NodeOf<'CallExpression'>): Shape {
		const global = globalCalled(this.component, call);
		const { name, receiver } = methodCalled(call);
		if (globals.measuring.test(global) || methods.measuring.has(name)) return primitive;
		if (/^(JSON\.parse|structuredClone)$/.test(global) || name === 'json')
			return { ...instance, plain: Infinity };
		if (global === 'Object.keys' || name === 'split') return listOf(primitive);
		if (global === 'Array') return listOf(nothing);
		if (global === 'Array.from')
			return listOf(call.arguments[1] ? this.returned(call.arguments[1]) : foreign);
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

	private returned(node: Node | undefined): Shape {
		const callee = node && functionAt(this.component, node);
		if (!callee || callee.async || callee.generator) return foreign;
		if (callee.body.type !== 'BlockStatement') return this.value(callee.body);
		const returns = this.component
			.all('ReturnStatement')
			.filter((each) => this.component.pathTo(each).findLast(isFunction) === callee);
		const fallsOff = callee.body.body.at(-1)?.type !== 'ReturnStatement';
		return either(...returns.map(({ argument }) => this.value(argument)), fallsOff ? nothing : primitive);
	}

	/** What a change in place puts into the object. */
	private inserted(node: Node): Shape {
		if (node.type !== 'CallExpression') return this.component.writerOf(node) ? this.received(node) : nothing;
		const values = node.arguments.map((each) => this.value(each));
		return either(...(methodCalled(node).name === 'assign' ? values.slice(1).map(memberOf) : values));
	}

	/** What a name or member gets where it is declared or assigned. */
	received(target: Node): Shape {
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
					: foreign;
		}
	}

	private argument(callee: Node, position: number): Shape {
		if (position < 0) return { ...primitive, defined: 1 };
		const { name, receiver } = methodCalled(this.component.parentOf(callee));
		if (methods.visiting.has(name)) {
			const isItem = /sort/i.test(name!) || position === (name!.startsWith('reduce') ? 1 : 0);
			return isItem ? memberOf(this.value(receiver)) : primitive;
		}
		const calls = callsOf(this.component, callee);
		return calls?.length ? either(...calls.map((call) => this.value(call.arguments[position]))) : foreign;
	}

	private bound(directive: NodeOf<'BindDirective'>): Shape {
		const tag = this.component.parentOf(directive);
		if (isComponentTag(tag)) return { ...foreign, defined: Infinity };
		const isChoice = directive.name === 'group' || ('name' in tag && tag.name === 'select');
		if (!isChoice || directive.name === 'this') return primitive;
		const choices = this.component.all('RegularElement').flatMap((element) => {
			const value = /^(option|input)$/.test(element.name)
				? findAttribute(element, 'value')?.value
				: undefined;
			return [value ?? []]
				.flat()
				.flatMap((each) =>
					each !== true && each.type === 'ExpressionTag' ? this.value(each.expression) : []
				);
		});
		const choice = { ...either(...choices), defined: Infinity };
		const element = tag as NodeOf<'RegularElement'>;
		const isMany =
			findAttribute(element, 'multiple') ?? textOf(findAttribute(element, 'type')) === 'checkbox';
		return isMany ? listOf(choice) : choice;
	}
}
