// An expression that the markup or a `$derived` evaluates is safe if it reads what it names and writes nothing.
import { originOf } from '../../../base/syntax/origins.ts';
import type { Origin } from '../../../base/syntax/origins.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled } from '../values/built-ins.ts';
import { canChange } from '../values/changes.ts';
import type { Component, Variable } from '../values/component.ts';
import { effectsOf, referencesRun } from '../values/functions.ts';
import type { Conversion } from './doubt.ts';

export const originCalled = (component: Component, call: Node): Origin | undefined =>
	call.type === 'CallExpression' ? originOf(call.callee, component.pathTo(call)) : undefined;

export const isReactive = ({ before, runes }: Conversion, variable: Variable): boolean =>
	canChange(before, variable) &&
	(variable.kind === 'own' ? runes.has(variable.name) : variable.kind !== 'markup');

/** Legacy mode depends on what an expression names. Runes depend on all that it reads. */
export function checkHiddenInputs(conversion: Conversion, expression: Node): void {
	const { before, doubt, quote } = conversion;
	const named = before.variablesIn(expression);
	const hidden = referencesRun(before, expression)
		.map((reference) => before.variableAt(reference)!)
		.find((variable) => !named.includes(variable) && isReactive(conversion, variable));
	for (const reference of referencesRun(before, expression)) {
		const { exported: prop } = before.variableAt(reference)!;
		const call = before.parentOf(reference);
		if (prop && call.type === 'CallExpression' && call.callee === reference)
			doubt(
				expression,
				`${quote(call)} will now update when the caller's state that \`${prop}\` reads changes. Call it with \`untrack\` if it must not`,
				{ is: 'given-reader', prop }
			);
	}
	if (hidden)
		doubt(
			expression,
			`${quote(expression)} reads \`${hidden.name}\` through a function, and will now update when that changes. Read it with \`untrack\` if it must not`
		);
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
	const hasGetters = before.all('Property', 'MethodDefinition').some(({ kind }) => kind === 'get');
	const expressions = new Set(
		before
			.all(
				'CallExpression',
				'NewExpression',
				'AssignmentExpression',
				'UpdateExpression',
				'TaggedTemplateExpression',
				...(hasGetters ? (['MemberExpression'] as const) : [])
			)
			.flatMap((node) => {
				const path = [...before.pathTo(node), node];
				if (path[1]?.type !== 'Fragment' || path.some(isFunction) || !before.isWatched(node)) return [];
				return path.find(({ type }) => /Expression$|^(TemplateLiteral|VariableDeclaration)$/.test(type))!;
			})
	);
	for (const expression of expressions) {
		if (isUntracked) checkHiddenInputs(conversion, expression);
		const { certain, unknown } = effectsOf(before, expression);
		const text = (effect: Node): string =>
			`${quote(effect)} changes state while the markup renders, which runes forbid. Work on a copy, or move it to \`$effect\``;
		const write = certain.find(
			(effect) =>
				/^(set|update)$/.test(methodCalled(effect).name ?? '') ||
				before.variablesIn(effect).some((variable) => isReactive(conversion, variable))
		);
		if (write) doubt(expression, text(write));
		for (const call of unknown) {
			const origin = originCalled(before, call);
			if (origin) doubt(expression, text(call), { is: 'call-does', origin, effects: ['writes-store'] });
		}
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
