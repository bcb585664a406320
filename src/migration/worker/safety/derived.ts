// A `$:` is safe as `name = value`, where the value depends on what it names and does nothing else.
import { closure } from '../../../core/lists.ts';
import { isFunction, namesInPattern } from '../../../syntax/scope.ts';
import type { Node } from '../../../syntax/tree.ts';
import { canChange } from '../values/changes.ts';
import { isComponentTag, isHandler, isReactiveStatement, isTag, spanOf } from '../values/component.ts';
import type { Component, NodeOf, Variable } from '../values/component.ts';
import { fatesOf } from '../values/flows.ts';
import {
	contains,
	effectsOf,
	functionAt,
	referencesRun,
	runsWithin,
	variablesReached
} from '../values/functions.ts';
import type { Conversion } from './doubt.ts';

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
		if (certain)
			doubt(
				assignment,
				`${quote(certain)} is a side effect, and the \`$derived\` for \`${name}\` runs only when it is read, and may not write state. Move that to \`$effect\``
			);
		else if (unknown && !isAlwaysRead(variable))
			doubt(
				assignment,
				`The \`$derived\` for \`${name}\` runs only when it is read, which is not always. If ${quote(unknown)} has a side effect, move it to \`$effect\``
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
				({ kind, node }) => /^(passed|escapes|key)$/.test(kind) && !isHandler(node)
			);
		if (handedOn)
			doubt(
				assignment,
				`\`${name}\` holds a function that is no longer made anew when what it reads changes, so what gets it at ${quote(handedOn.node)} does not update. Read those values outside the function, in \`$derived.by\``
			);
	}
}

const isReactive = ({ before, runes }: Conversion, variable: Variable): boolean =>
	canChange(before, variable) &&
	(variable.kind === 'own' ? runes.has(variable.name) : variable.kind !== 'markup');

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

/** Legacy mode depends on what an expression names. Runes depend on all that it reads. */
function checkHiddenInputs(conversion: Conversion, expression: Node): void {
	const { before, doubt, quote } = conversion;
	const named = before.variablesIn(expression);
	const hidden = referencesRun(before, expression)
		.map((reference) => before.variableAt(reference)!)
		.find((variable) => !named.includes(variable) && isReactive(conversion, variable));
	if (hidden)
		doubt(
			expression,
			`${quote(expression)} reads \`${hidden.name}\` through a function, and will now update when that changes. Read it with \`untrack\` if it must not`
		);
}

/** A `$:` value is undefined while the script starts, and out of date until the next update. */
function checkEarlyReads(
	{ before, doubt }: Conversion,
	variable: Variable,
	assignment: Assignment,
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

	// One event can reach a binding or a handler that changes an input, and then a handler that reads the value.
	const codeOf = ({ expression }: NodeOf<'OnDirective'>): Node | undefined =>
		(expression && (functionAt(before, expression) as Node | undefined)) ?? undefined;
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

/** The markup's own expressions follow the same rules as a `$derived`. */
export function checkMarkupExpressions(conversion: Conversion): void {
	const { before, doubt, quote } = conversion;
	// Without any of these, legacy mode already tracks through calls.
	const isUntracked =
		before.ofKind('prop').length > 0 ||
		before.all('LabeledStatement').length > 0 ||
		before.top.has('$$props') ||
		before.top.has('$$restProps');
	const expressions = new Set(
		before
			.all(
				'CallExpression',
				'NewExpression',
				'AssignmentExpression',
				'UpdateExpression',
				'TaggedTemplateExpression'
			)
			.flatMap((node) => {
				const path = [...before.pathTo(node), node];
				if (path[1]?.type !== 'Fragment' || path.some(isFunction) || !before.isWatched(node)) return [];
				return path.find(({ type }) => /Expression$|^(TemplateLiteral|VariableDeclaration)$/.test(type))!;
			})
	);
	for (const expression of expressions) {
		if (isUntracked) checkHiddenInputs(conversion, expression);
		const { certain } = effectsOf(before, expression);
		if (certain && before.variablesIn(certain).some((variable) => isReactive(conversion, variable)))
			doubt(
				expression,
				`${quote(certain)} has a side effect while the markup renders, where runes forbid writing state and run it at other moments. Work on a copy, or move it to \`$effect\``
			);
	}
	for (const tag of before.all('Component')) {
		const variable = before.variableAt(tag)!;
		if (canChange(before, variable) && !tag.name.includes('.'))
			doubt(
				tag,
				`\`<${tag.name}>\` kept its first component, and will now follow \`${variable.name}\`. Copy it to a \`const\` if it must not`
			);
	}
}
