// A `$:` is safe as `name = value`, where the value depends on what it names and does nothing else.
import { closure } from '../../../base/lists.ts';
import { namesInPattern } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled } from '../values/built-ins.ts';
import type { Component, Variable } from '../values/component.ts';
import { sinksOf } from '../values/data-flow.ts';
import { effectsOf, runsWithin, variablesRead, variablesReached } from '../values/functions.ts';
import { inferType } from '../values/inference.ts';
import { isMutated } from '../values/mutations.ts';
import { isComponentTag, isHandler, isReactiveStatement, isTag } from '../values/nodes.ts';
import type { NodeOf } from '../values/nodes.ts';
import type { Conversion } from './conversion.ts';
import { checkEarlyReads } from './early-reads.ts';
import { checkHiddenDependencies, isReactive, originCalled } from './expressions.ts';
import { checkForeignCalls } from './foreign-calls.ts';

type Assignment = NodeOf<'AssignmentExpression'>;

function assignmentOf({ body }: NodeOf<'LabeledStatement'>): Assignment | undefined {
	const only = body.type === 'BlockStatement' && body.body.length === 1 ? body.body[0]! : body;
	return only.type === 'ExpressionStatement' && only.expression.type === 'AssignmentExpression'
		? only.expression
		: undefined;
}

export function checkReactiveStatements(conversion: Conversion): void {
	const { before, after, runes, warn, quote } = conversion;
	const assignments = new Map<Variable, Assignment>();
	for (const statement of before.script.filter(isReactiveStatement)) {
		const assignment = assignmentOf(statement);
		const names = namesInPattern(assignment?.left);
		const isConstant = assignment !== undefined && before.referencesIn(assignment.right).length === 0;
		const isConverted = (name: string): boolean =>
			runes.get(name) === '$derived' || (isConstant && runes.has(name));
		if (assignment && names.length > 0 && names.every(isConverted))
			for (const name of names) assignments.set(before.top.get(name)!, assignment);
		// The `run` shim is reported separately.
		else if (after.top.get('run')?.kind !== 'import')
			warn(
				statement,
				`${quote(statement)} is converted in a way that is not known to be safe. Write it as \`$derived\` or \`$effect\``
			);
	}
	const inputsOf = (variable: Variable): Set<Variable> =>
		closure([variable], (each) =>
			assignments.has(each) ? variablesReached(before, assignments.get(each)!.right) : []
		);
	const isAlwaysRead = (variable: Variable, seen: Variable[] = []): boolean =>
		alwaysRenders(before, before.root.fragment, variable) ||
		[...assignments].some(
			([other, { right }]) =>
				!seen.includes(other) &&
				other !== variable &&
				before.variablesIn(right).includes(variable) &&
				isAlwaysRead(other, [...seen, variable])
		);

	for (const [variable, assignment] of assignments) {
		const { name } = variable;
		const { operator, right } = assignment;
		if (operator !== '=')
			warn(
				assignment,
				`\`${operator}\` is lost when \`${name}\` becomes \`$derived\`. Use \`$state\`, and update it in \`$effect.pre\``
			);
		checkEarlyReads(conversion, variable, assignment, inputsOf(variable));
		if (runes.get(name) !== '$derived') continue;
		if (variablesReached(before, right).includes(variable))
			warn(
				assignment,
				`\`${name}\` reads its own previous value, which throws in a \`$derived\`. Use \`$state\`, and update it in \`$effect.pre\` with \`untrack\``
			);
		const override = variable.writes.find(({ node, depth }) => node !== assignment && depth === 0);
		if (override)
			warn(
				override.node,
				`\`${name}\` becomes \`$derived\` and is also assigned, which needs Svelte 5.25 and is reset at different times than with \`$:\`. Use \`$state\`, and update it in \`$effect.pre\``
			);

		const { certain, unknown } = effectsOf(before, right);
		if (certain[0])
			warn(
				assignment,
				`${quote(certain[0])} is a side effect, but the \`$derived\` for \`${name}\` runs only when it is read and must not write state. Move the side effect to \`$effect\``
			);
		for (const call of unknown) {
			const origin = originCalled(before, call);
			if (origin)
				warn(
					assignment,
					`${quote(call)} has a side effect, but the \`$derived\` for \`${name}\` runs only when it is read and must not write state. Move the side effect to \`$effect\``,
					{ is: 'call-has-effect', origin, effects: ['some', 'writes-store'] }
				);
			// For a chain of calls, only the whole chain is reported.
			if (!isAlwaysRead(variable) && !unknown.some((other) => methodCalled(other).receiver === call))
				warn(
					assignment,
					`The \`$derived\` for \`${name}\` runs only when it is read, and the markup does not always read it. If ${quote(call)} has a side effect, move it to \`$effect\``,
					origin && { is: 'call-has-effect', origin, effects: ['unknown'] }
				);
		}
		const nonReactive = variablesRead(before, right)
			.filter((each) => /^(instance|module)$/.test(each.kind) && !runes.has(each.name))
			.find((each) => each.writes.length > 0 || isMutated(before, each));
		if (nonReactive)
			warn(
				assignment,
				`\`${name}\` reads \`${nonReactive.name}\`, which changes but is not state, so the \`$derived\` picks up its changes at different times than \`$:\` did. Declare \`${nonReactive.name}\` with \`$state\``
			);
		const key = sinksOf(before, variable).find(({ kind, depth }) => kind === 'key' && depth === 0);
		const mayBeNewObject = /^(Object|Array|Conditional|Logical)Expression$/.test(right.type);
		if (key && mayBeNewObject && inferType(before, right).nesting > 0)
			warn(
				key.node,
				`\`{#key}\` recreated its content whenever \`${name}\` was recomputed, which now happens less often. Use a primitive as the key`
			);
		checkHiddenDependencies(conversion, right);
		if (!certain[0]) checkForeignCalls(conversion, right);

		const isLazy = before
			.referencesIn(right)
			.some(
				(each) => !runsWithin(before, assignment, each) && isReactive(conversion, before.variableAt(each)!)
			);
		const consumer =
			isLazy &&
			sinksOf(before, variable).find(
				({ kind, node }) => /^(passed|rendered|escapes|key)$/.test(kind) && !isHandler(node)
			);
		if (consumer)
			warn(
				assignment,
				`\`${name}\` contains a function that is no longer recreated when the values it reads change, so ${quote(consumer.node)} does not update. Read those values outside the function, in \`$derived.by\``
			);
	}
}

/** Whether the markup reads a variable whichever way its conditions go. */
function alwaysRenders(
	component: Component,
	fragment: NodeOf<'Fragment'> | null,
	variable: Variable
): boolean {
	const reads = (node: Node): boolean => component.variablesIn(node).includes(variable);
	return (fragment?.nodes ?? []).some((node) => {
		if (!reads(node)) return false;
		if (node.type === 'IfBlock')
			return (
				reads(node.test) ||
				[node.consequent, node.alternate].every((branch) => alwaysRenders(component, branch, variable))
			);
		if (!isTag(node)) return 'expression' in node && reads(node.expression);
		if (node.attributes.some((each) => !isHandler(each) && reads(each))) return true;
		return (
			!isComponentTag(node) &&
			node.type !== 'SlotElement' &&
			alwaysRenders(component, node.fragment, variable)
		);
	});
}
