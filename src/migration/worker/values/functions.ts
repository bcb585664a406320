// The code and variables that an expression reaches through the component's own functions.
import type { Function as FunctionNode } from 'estree';
import { closure, remember, unique } from '../../../base/lists.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import { bare, dottedName, keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { globalCalled, globals, isBuiltIn, methodCalled, methods } from './built-ins.ts';
import type { Component, Variable } from './component.ts';
import { spanOf } from './nodes.ts';
import type { NodeOf } from './nodes.ts';

export const contains = (outer: Node, inner: Node): boolean =>
	spanOf(outer).start <= spanOf(inner).start && spanOf(inner).end <= spanOf(outer).end;

export function initialOf(component: Component, { id }: Variable): Node | undefined {
	const parent = id && component.parentOf(id);
	return parent?.type === 'VariableDeclarator' && parent.init ? bare(parent.init) : undefined;
}

/** The function that an expression is or names. */
export function functionAt(component: Component, node: Node): FunctionNode | undefined {
	if (isFunction(bare(node))) return bare(node) as FunctionNode;
	const variable = component.variableAt(node);
	if (!variable?.id || variable.kind === 'prop' || variable.writes.length > 0) return undefined;
	const parent = component.parentOf(variable.id);
	const value =
		parent.type === 'FunctionDeclaration' && parent.id === variable.id
			? parent
			: initialOf(component, variable);
	return value && isFunction(value) ? (value as FunctionNode) : undefined;
}

/** Every call of a function, or undefined if it is also passed around. */
export function callsOf(component: Component, callee: Node): NodeOf<'CallExpression'>[] | undefined {
	const parent = component.parentOf(callee);
	const id =
		callee.type === 'FunctionDeclaration' ? callee.id : parent.type === 'VariableDeclarator' && parent.id;
	const variable = id ? component.variableAt(id) : undefined;
	if (!variable || variable.kind === 'prop') return undefined;
	const calls = variable.references.flatMap((reference) => {
		const call = component.parentOf(reference);
		return call.type === 'CallExpression' && call.callee === reference ? call : [];
	});
	return calls.length === variable.references.length ? calls : undefined;
}

/** The expressions that a function returns. */
export const resultsOf = (component: Component, callee: FunctionNode): Node[] =>
	callee.body.type !== 'BlockStatement'
		? [callee.body]
		: component
				.all('ReturnStatement')
				.flatMap((each) => (component.pathTo(each).findLast(isFunction) === callee && each.argument) || []);

const codeByVariable = new WeakMap<Variable, Node[]>();

/** The functions that a variable is or contains, such as the methods of an object or a class. */
function codeOf(component: Component, variable: Variable): Node[] {
	return remember(codeByVariable, variable, () => {
		const declaration = variable.id && component.parentOf(variable.id);
		const mayHaveCode =
			/^(instance|module|prop)$/.test(variable.kind) &&
			/^((Function|Class)Declaration|VariableDeclarator)$/.test(declaration?.type ?? '');
		const sources = mayHaveCode ? [declaration!] : [];
		if (variable.kind === 'instance')
			sources.push(...variable.writes.map(({ node }) => node).filter((node) => !component.isTracked(node)));
		const functions = component.all('FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression');
		return sources.flatMap((source) => functions.filter((each) => contains(source, each)));
	});
}

/** A node, and the functions that it can call. */
export const reachableCode = (component: Component, node: Node): Node[] => [
	...closure([node], (each) => component.variablesIn(each).flatMap((variable) => codeOf(component, variable)))
];

export const variablesReached = (component: Component, node: Node): Variable[] =>
	unique(reachableCode(component, node).flatMap((each) => component.variablesIn(each)));

/** Whether a node runs when the code around it does, and not in a function that is kept for later. */
export function runsWithin(component: Component, outer: Node, node: Node): boolean {
	const path = component.pathTo(node);
	return path.slice(path.indexOf(outer) + 1).every((each) => {
		if (!isFunction(each) || !path.includes(outer)) return true;
		const call = component.parentOf(each);
		if (call.type !== 'CallExpression') return false;
		return (
			call.callee === each ||
			methods.iterating.has(methodCalled(call).name) ||
			globalCalled(component, call) === 'Array.from'
		);
	});
}

/** A node, and the functions that it calls synchronously. */
const runBy = (component: Component, node: Node): Node[] => [
	...closure([node], (outer) =>
		component.referencesIn(outer).flatMap((reference) => {
			const code = codeRunAt(component, reference);
			return code.length > 0 && runsWithin(component, outer, reference) ? code : [];
		})
	)
];

/** `a.b.c` for its `a`. */
export function memberChainFrom(component: Component, node: Node): Node {
	const parent = component.parentOf(node);
	return parent.type === 'MemberExpression' && parent.object === node
		? memberChainFrom(component, parent)
		: node;
}

function codeRunAt(component: Component, reference: Node): Node[] {
	const variable = component.variableAt(reference)!;
	if (!/^(instance|module|prop)$/.test(variable.kind)) return [];
	const chain = memberChainFrom(component, reference);
	const call = component.parentOf(chain);
	const isCalled =
		('callee' in call && call.callee === chain) ||
		call.type === 'TaggedTemplateExpression' ||
		methods.iterating.has(methodCalled(call).name);
	if (!isCalled && chain === reference) return [];
	if (isCalled && isBuiltIn(keyOf(chain))) return codeOf(component, variable);
	// An alias, an instance or what a factory returns runs the code that it was made from.
	const initial = initialOf(component, variable);
	const code =
		initial && !isFunction(initial)
			? reachableCode(component, initial).slice(1).concat(codeOf(component, variable))
			: codeOf(component, variable);
	return isCalled
		? code
		: code.filter((each) => (component.parentOf(each) as { kind?: string }).kind === 'get');
}

/** The references that are evaluated when a node is. */
export const referencesRead = (component: Component, node: Node): Node[] =>
	runBy(component, node).flatMap((outer) =>
		component.referencesIn(outer).filter((reference) => runsWithin(component, outer, reference))
	);

export const variablesRead = (component: Component, node: Node): Variable[] =>
	unique(referencesRead(component, node).map((reference) => component.variableAt(reference)!));

/** Whether a call only has the name of a method that mutates, as the translation `$text.clear()` has. */
function isLookup(component: Component, call: NodeOf<'CallExpression' | 'NewExpression'>): boolean {
	const { name, receiver } = methodCalled(call);
	const root = component.rootOf(receiver!);
	if (!root || !/^(store|import|prop)$/.test(root.kind)) return false;
	const user = component
		.pathTo(call)
		.findLast(({ type }) => !/^(Conditional|Logical|Chain|Sequence)Expression$/.test(type));
	if (user?.type === 'ExpressionStatement') return false;
	// An array has no methods but the built-in ones.
	if (/^(sort|reverse|pop|shift)$/.test(name!))
		return component
			.all('CallExpression')
			.map(methodCalled)
			.some(
				(other) =>
					other.receiver &&
					!isBuiltIn(other.name) &&
					dottedName(other.receiver) === (dottedName(receiver!) ?? '')
			);
	const takesPlaceholders =
		root.kind === 'store' && methods.effectful.has(name) && user?.type === 'ExpressionTag';
	return call.arguments.every(({ type }) => takesPlaceholders && type === 'ObjectExpression');
}

/** What evaluating an expression does besides returning a value: side effects that are `certain`, and `unknown` calls. */
export function effectsOf(component: Component, node: Node): { certain: Node[]; unknown: Node[] } {
	const code = runBy(component, node);
	const isRun = (inner: Node): boolean =>
		code.some((outer) => contains(outer, inner) && runsWithin(component, outer, inner));
	const isOuter = (target: Node | undefined): boolean =>
		target !== undefined && (component.rootOf(target)?.kind ?? 'local') !== 'local';
	const outerVariables = variablesRead(component, node).filter(({ kind }) => kind !== 'local');
	const certain = outerVariables.flatMap(({ writes }) => writes.map((write) => write.node)).filter(isRun);
	const unknown: Node[] = [];
	for (const call of component.all('CallExpression', 'NewExpression').filter(isRun)) {
		const global = globalCalled(component, call);
		const { name, receiver } = methodCalled(call);
		if (/^(Math\.random|Date\.now)$/.test(global)) unknown.push(call);
		else if (global === 'Object.assign' && isOuter(call.arguments[0])) certain.push(call);
		else if (Object.values(globals).some((pattern) => pattern.test(global))) continue;
		else if (/^(console\.|fetch$|set(Timeout|Interval)$|alert$)/.test(global)) certain.push(call);
		else if (methods.mutating.has(name) || methods.effectful.has(name)) {
			if (isLookup(component, call)) unknown.push(call);
			else if (isOuter(receiver)) certain.push(call);
		} else if (!functionAt(component, call.callee) && !isBuiltIn(name)) unknown.push(call);
	}
	return { certain, unknown };
}
