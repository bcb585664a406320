import { calledExport } from '../../../base/syntax/origins.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component, Variable } from '../values/component.ts';
import { contains, functionAt, referencesRead, runsWithin, variablesRead } from '../values/functions.ts';
import { isReactiveStatement, spanOf } from '../values/nodes.ts';
import type { NodeOf } from '../values/nodes.ts';
import type { Conversion } from './conversion.ts';

/** A `$:` value is undefined while the component initialises, and stale until the next update. */
export function checkEarlyReads(
	{ before, warn }: Conversion,
	variable: Variable,
	assignment: Node,
	inputs: Set<Variable>
): void {
	const { name } = variable;
	if (variable.references.every((reference) => before.isTracked(reference))) return;
	const readsIt = (node: Node): boolean => variablesRead(before, node).includes(variable);
	const atInit = before.script
		.filter((statement) => !isReactiveStatement(statement) && !isFunction(statement))
		.find((statement) =>
			variablesRead(before, statement).some((each) => each === variable || each.name === `$${name}`)
		);
	if (atInit)
		return warn(
			atInit,
			`\`${name}\` is read while the component initialises. As a \`$:\` it was still \`undefined\` there; as a \`$derived\` it has a value or throws. Read it later, or compute it there`
		);

	const writes = [...inputs]
		.flatMap((input) => input.writes)
		.filter(({ node }) => !before.isTracked(node) && node !== assignment);
	const writesInput = (node: Node): boolean =>
		referencesRead(before, node).some(
			(each) => writes.some(({ target }) => contains(target, each)) || isStoreCall(before, each, inputs)
		);
	const calls = before.all('CallExpression');
	const stale = (at: Node): void =>
		warn(
			at,
			`\`${name}\` is read right after one of its dependencies changes. As a \`$:\` it still had the old value; as a \`$derived\` it has the new one. If you need the old value, read it before the change`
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
		const awaits = before.all('AwaitExpression').filter(isOwn);
		const read = reads.find((each) =>
			changes.some((change) => {
				const [from, to] = [spanOf(change).end, spanOf(each).start];
				const loops = before
					.pathTo(each)
					.some((outer) => /^(For|While|DoWhile)/.test(outer.type) && contains(outer, change));
				return loops || (from <= to && !awaits.some(({ start, end }) => from <= start && end <= to));
			})
		);
		if (read) return stale(read);
	}

	const codeGiven = (call: NodeOf<'CallExpression'>): Node[] =>
		call.arguments.flatMap((each) => functionAt(before, each) ?? []);
	// A function may call its callback after its own change, and one `onMount` runs right after another.
	const mounts = calls.filter((call) => calledExport(call, [before.root], 'svelte') === 'onMount');
	const earlierMounts = (call: NodeOf<'CallExpression'>): Node[] =>
		mounts.slice(0, Math.max(0, mounts.indexOf(call))).flatMap(codeGiven);
	const callback = calls.find(
		(call) => codeGiven(call).some(readsIt) && [call, ...earlierMounts(call)].some(writesInput)
	);
	if (callback) return stale(callback);

	// One event can reach a binding or a handler that changes an input, and then a handler that reads the value.
	const codeOf = ({ expression }: NodeOf<'OnDirective'>): Node | undefined =>
		(expression && functionAt(before, expression)) ?? undefined;
	for (const directive of before.all('OnDirective')) {
		const code = codeOf(directive);
		if (!code || !readsIt(code)) continue;
		const tag = before.parentOf(directive);
		const sharesEvent = (other: Node): boolean =>
			contains(tag, other) || !('fragment' in tag) || /^Svelte(Window|Document|Body)$/.test(tag.type);
		const isBound =
			/^(input|change)$/.test(directive.name) &&
			[...inputs].some((input) =>
				input.writes.some(({ node }) => node.type === 'BindDirective' && sharesEvent(node))
			);
		const isPreceded = before
			.all('OnDirective')
			.filter((other) => other !== directive && other.name === directive.name && sharesEvent(other))
			.some((other) => codeOf(other) && writesInput(codeOf(other)!));
		if (isBound || isPreceded) return stale(directive);
	}
}

/** `store.set(...)`, where `$store` is among the inputs. */
function isStoreCall(component: Component, reference: Node, inputs: Set<Variable>): boolean {
	const value = component.top.get(`$${component.variableAt(reference)!.name}`);
	return value !== undefined && inputs.has(value);
}
