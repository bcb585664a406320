// An expression that the markup or a `$derived` evaluates is safe if it reads what it names and writes nothing.
import { originOf } from '../../../base/syntax/origins.ts';
import type { Origin } from '../../../base/syntax/origins.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled } from '../values/built-ins.ts';
import type { Component, Variable } from '../values/component.ts';
import { effectsOf, variablesRead } from '../values/functions.ts';
import { canChange } from '../values/mutations.ts';
import type { Conversion } from './conversion.ts';
import { checkForeignCalls } from './foreign-calls.ts';

export const originCalled = (component: Component, call: Node): Origin | undefined =>
	call.type === 'CallExpression' ? originOf(call.callee, component.pathTo(call)) : undefined;

export const isReactive = ({ before, runes }: Conversion, variable: Variable): boolean =>
	canChange(before, variable) &&
	(variable.kind === 'instance' ? runes.has(variable.name) : variable.kind !== 'markup');

/** Legacy mode depends on what an expression names. Runes depend on all that it reads. */
export function checkHiddenDependencies(conversion: Conversion, expression: Node): void {
	const { before, warn, quote } = conversion;
	const named = before.variablesIn(expression);
	const hidden = variablesRead(before, expression).find(
		(variable) => !named.includes(variable) && isReactive(conversion, variable)
	);
	if (hidden)
		warn(
			expression,
			`${quote(expression)} reads \`${hidden.name}\` through a function, and will now update when it changes. Read it with \`untrack\` to avoid that`
		);
}

/** The markup's own expressions follow the same rules as a `$derived`. */
export function checkMarkupExpressions(conversion: Conversion): void {
	const { before, warn, quote } = conversion;
	// Without any of these, legacy mode already tracks through calls.
	const isUntracked =
		before.ofKind('prop').length > 0 ||
		before.all('LabeledStatement').length > 0 ||
		before.top.has('$$props') ||
		before.top.has('$$restProps');
	const hasGetters = before.all('Property', 'MethodDefinition').some(({ kind }) => kind === 'get');
	const candidates = [
		...before.all('CallExpression', 'NewExpression', 'AssignmentExpression', 'UpdateExpression'),
		...before.all('TaggedTemplateExpression'),
		...(hasGetters ? before.all('MemberExpression') : [])
	];
	const expressions = new Set(
		candidates.flatMap((node) => {
			const path = [...before.pathTo(node), node];
			if (path[1]?.type !== 'Fragment' || path.some(isFunction) || !before.isTracked(node)) return [];
			return path.find(({ type }) => /Expression$|^(TemplateLiteral|VariableDeclaration)$/.test(type))!;
		})
	);
	for (const expression of expressions) {
		checkForeignCalls(conversion, expression);
		if (isUntracked) checkHiddenDependencies(conversion, expression);
		const { certain, unknown } = effectsOf(before, expression);
		const text = (effect: Node): string =>
			`${quote(effect)} changes state while the markup renders, which runes mode does not allow. Work on a copy, or move it to \`$effect\``;
		const write = certain.find(
			(effect) =>
				/^(set|update)$/.test(methodCalled(effect).name ?? '') ||
				before.variablesIn(effect).some((variable) => isReactive(conversion, variable))
		);
		if (write) warn(expression, text(write));
		for (const call of unknown) {
			const origin = originCalled(before, call);
			if (origin) warn(expression, text(call), { is: 'call-has-effect', origin, effects: ['writes-store'] });
		}
	}
	for (const tag of before.all('Component')) {
		const variable = before.variableAt(tag)!;
		if (canChange(before, variable) && !tag.name.includes('.'))
			warn(
				tag,
				`\`<${tag.name}>\` always rendered its initial component, and will now switch when \`${variable.name}\` changes. Copy it to a \`const\` to avoid that`
			);
	}
}
