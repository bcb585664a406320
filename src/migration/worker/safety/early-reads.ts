import { calledExport } from '../../../base/syntax/origins.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component, Variable } from '../values/component.ts';
import { contains, functionAt, referencesRun, runsWithin } from '../values/functions.ts';
import { isReactiveStatement, spanOf } from '../values/nodes.ts';
import type { NodeOf } from '../values/nodes.ts';
import type { Conversion } from './doubt.ts';

/** A `$:` value is undefined while the script starts, and out of date until the next update. */
export function checkEarlyReads(
	{ before, doubt }: Conversion,
	variable: Variable,
	assignment: Node,
	inputs: Set<Variable>
): void {
	const { name } = variable;
	if (variable.references.every((reference) => before.isWatched(reference))) return;
	const readsIt = (node: Node): boolean =>
		referencesRun(before, node).some((each) => before.variableAt(each) === variable);
	const atStart = before.root.instance!.content.body.find(
		(statement) =>
			!isReactiveStatement(statement) &&
			!isFunction(statement) &&
			(readsIt(statement) || subscribesTo(before, statement, variable))
	);
	if (atStart)
		return doubt(
			atStart,
			`\`${name}\` is read while the script starts, where it was still undefined and now has a value or throws. Read it later, or compute it there`
		);

	const writes = [...inputs]
		.flatMap((input) => input.writes)
		.filter(({ node }) => !before.isWatched(node) && node !== assignment);
	const writesInput = (node: Node): boolean =>
		referencesRun(before, node).some(
			(each) => writes.some(({ target }) => contains(target, each)) || isStoreCall(before, each, inputs)
		);
	const calls = before.all('CallExpression');
	const stale = (at: Node): void =>
		doubt(
			at,
			`\`${name}\` is read right after what it depends on changes: it was still the old value, and is now the new one. Read it before the change if the old one is meant`
		);
	for (const body of before.all('FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression')) {
		if (!readsIt(body)) continue;
		const isOwn = (node: Node): boolean => contains(body, node) && runsWithin(before, body, node);
		const changes = [
			...writes.map(({ node }) => node).filter(isOwn),
			...calls.filter((call) => isOwn(call) && writesInput(call))
		];
		const reads = [
			...variable.references.filter(isOwn),
			...calls.filter((call) => isOwn(call) && readsIt(call))
		];
		const pauses = before.all('AwaitExpression').filter(isOwn);
		const read = reads.find((each) =>
			changes.some((change) => {
				const [from, to] = [spanOf(change).end, spanOf(each).start];
				const loops = before
					.pathTo(each)
					.some((outer) => /^(For|While|DoWhile)/.test(outer.type) && contains(outer, change));
				return loops || (from <= to && !pauses.some(({ start, end }) => from <= start && end <= to));
			})
		);
		if (read) return stale(read);
	}

	const codeGiven = (call: NodeOf<'CallExpression'>): Node[] =>
		call.arguments.flatMap((each) => functionAt(before, each) ?? []);
	// A function may call its callback after its own change, and one `onMount` runs right after another.
	const mounts = calls.filter((call) => calledExport(call, [before.root], 'svelte') === 'onMount');
	const callback = calls.find(
		(call) =>
			codeGiven(call).some(readsIt) &&
			(writesInput(call) ||
				mounts
					.slice(0, Math.max(0, mounts.indexOf(call)))
					.flatMap(codeGiven)
					.some(writesInput))
	);
	if (callback) return stale(callback);

	// One event can reach a binding or a handler that changes an input, and then a handler that reads the value.
	const codeOf = ({ expression }: NodeOf<'OnDirective'>): Node | undefined =>
		(expression && functionAt(before, expression)) ?? undefined;
	for (const directive of before.all('OnDirective')) {
		const code = codeOf(directive);
		if (!code || !readsIt(code)) continue;
		const tag = before.parentOf(directive);
		const hears = (other: Node): boolean =>
			contains(tag, other) || !('fragment' in tag) || /^Svelte(Window|Document|Body)$/.test(tag.type);
		const isBound =
			/^(input|change)$/.test(directive.name) &&
			[...inputs].some((input) =>
				input.writes.some(({ node }) => node.type === 'BindDirective' && hears(node))
			);
		const isPreceded = before
			.all('OnDirective')
			.some(
				(other) =>
					other !== directive &&
					other.name === directive.name &&
					hears(other) &&
					codeOf(other) &&
					writesInput(codeOf(other)!)
			);
		if (isBound || isPreceded) return stale(directive);
	}
}

const subscribesTo = (component: Component, statement: Node, { name }: Variable): boolean =>
	referencesRun(component, statement).some((each) => component.variableAt(each)!.name === `$${name}`);

/** `store.set(...)`, where `$store` is among the inputs. */
function isStoreCall(component: Component, reference: Node, inputs: Set<Variable>): boolean {
	const value = component.top.get(`$${component.variableAt(reference)!.name}`);
	return value !== undefined && inputs.has(value);
}
