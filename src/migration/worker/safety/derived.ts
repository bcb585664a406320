// A `$:` is safe as `name = value`, where the value depends on what it names and does nothing else.
import { closure } from '../../../base/lists.ts';
import { namesInPattern } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled } from '../values/built-ins.ts';
import type { Component, Variable } from '../values/component.ts';
import { fatesOf } from '../values/flows.ts';
import { effectsOf, referencesRun, runsWithin, variablesReached } from '../values/functions.ts';
import { isComponentTag, isHandler, isReactiveStatement, isTag } from '../values/nodes.ts';
import type { NodeOf } from '../values/nodes.ts';
import { shapeOf } from '../values/shapes.ts';
import type { Conversion } from './doubt.ts';
import { checkEarlyReads } from './early-reads.ts';
import { checkHiddenInputs, isReactive, originCalled } from './expressions.ts';

type Assignment = NodeOf<'AssignmentExpression'>;

function assignmentOf({ body }: NodeOf<'LabeledStatement'>): Assignment | undefined {
	const only = body.type === 'BlockStatement' && body.body.length === 1 ? body.body[0]! : body;
	return only.type === 'ExpressionStatement' && only.expression.type === 'AssignmentExpression'
		? only.expression
		: undefined;
}

export function checkReactiveStatements(conversion: Conversion): void {
	const { before, after, runes, doubt, quote } = conversion;
	const formulas = new Map<Variable, Assignment>();
	for (const statement of (before.root.instance?.content.body ?? []).filter(isReactiveStatement)) {
		const assignment = assignmentOf(statement);
		const names = namesInPattern(assignment?.left);
		const isConstant = assignment !== undefined && before.referencesIn(assignment.right).length === 0;
		if (
			assignment &&
			names.length > 0 &&
			names.every((name) => runes.get(name) === '$derived' || (isConstant && runes.has(name)))
		)
			for (const name of names) formulas.set(before.top.get(name)!, assignment);
		// The shim is a reason of its own.
		else if (after.top.get('run')?.kind !== 'import')
			doubt(
				statement,
				`${quote(statement)} is converted in a way that is not known to be safe. Write it as \`$derived\` or \`$effect\``
			);
	}
	const inputsOf = (variable: Variable): Set<Variable> =>
		closure([variable], (each) =>
			formulas.has(each) ? variablesReached(before, formulas.get(each)!.right) : []
		);
	const isAlwaysRead = (variable: Variable, seen: Variable[] = []): boolean =>
		alwaysRenders(before, before.root.fragment, variable) ||
		[...formulas].some(
			([other, { right }]) =>
				!seen.includes(other) &&
				other !== variable &&
				before.variablesIn(right).includes(variable) &&
				isAlwaysRead(other, [...seen, variable])
		);

	for (const [variable, assignment] of formulas) {
		const { name } = variable;
		const { operator, right } = assignment;
		if (operator !== '=')
			doubt(
				assignment,
				`\`${operator}\` is lost when \`${name}\` becomes \`$derived\`. Use \`$state\`, and update it in \`$effect.pre\``
			);
		checkEarlyReads(conversion, variable, assignment, inputsOf(variable));
		if (runes.get(name) !== '$derived') continue;
		if (variablesReached(before, right).includes(variable))
			doubt(
				assignment,
				`\`${name}\` reads its own last value, which throws in a \`$derived\`. Use \`$state\`, and update it in \`$effect.pre\` with \`untrack\``
			);
		const override = variable.writes.find(({ node, depth }) => node !== assignment && depth === 0);
		if (override)
			doubt(
				override.node,
				`\`${name}\` becomes \`$derived\` and is also assigned, which needs Svelte 5.25 and is undone at other moments. Use \`$state\`, and update it in \`$effect.pre\``
			);

		const { certain, unknown } = effectsOf(before, right);
		if (certain[0])
			doubt(
				assignment,
				`${quote(certain[0])} is a side effect, and the \`$derived\` for \`${name}\` runs only when it is read, and may not write state. Move that to \`$effect\``
			);
		for (const call of unknown) {
			const origin = originCalled(before, call);
			if (origin)
				doubt(
					assignment,
					`${quote(call)} has a side effect, and the \`$derived\` for \`${name}\` runs at other moments, and may not write state. Move that to \`$effect\``,
					{ is: 'call-does', origin, effects: ['some', 'writes-store'] }
				);
			// Of a chain of calls, the whole is named.
			if (!isAlwaysRead(variable) && !unknown.some((other) => methodCalled(other).receiver === call))
				doubt(
					assignment,
					`The \`$derived\` for \`${name}\` runs only when it is read, which is not always. If ${quote(call)} has a side effect, move it to \`$effect\``,
					origin && { is: 'call-does', origin, effects: ['unknown'] }
				);
		}
		const unwatched = referencesRun(before, right)
			.map((reference) => before.variableAt(reference)!)
			.find(
				(each) =>
					/^(own|module)$/.test(each.kind) &&
					!runes.has(each.name) &&
					(each.writes.length > 0 || fatesOf(before, each).some(({ kind }) => kind === 'changed'))
			);
		if (unwatched)
			doubt(
				assignment,
				`\`${name}\` reads \`${unwatched.name}\`, which changes without being state, and the \`$derived\` catches up with it at other moments. Make \`${unwatched.name}\` \`$state\``
			);
		const key = fatesOf(before, variable).find(({ kind, depth }) => kind === 'key' && depth === 0);
		if (
			key &&
			/^(Object|Array|Conditional|Logical)Expression$/.test(right.type) &&
			shapeOf(before, right).nesting > 0
		)
			doubt(
				key.node,
				`\`{#key}\` started again whenever \`${name}\` was computed, which now happens less often. Use a primitive as the key`
			);
		checkHiddenInputs(conversion, right);

		const isLazy = before
			.referencesIn(right)
			.some(
				(each) => !runsWithin(before, assignment, each) && isReactive(conversion, before.variableAt(each)!)
			);
		const handedOn =
			isLazy &&
			fatesOf(before, variable).find(
				({ kind, node }) => /^(passed|printed|escapes|key)$/.test(kind) && !isHandler(node)
			);
		if (handedOn)
			doubt(
				assignment,
				`\`${name}\` holds a function that is no longer made anew when what it reads changes, so what gets it at ${quote(handedOn.node)} does not update. Read those values outside the function, in \`$derived.by\``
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
