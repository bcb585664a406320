import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { globalCalled, methodCalled } from '../values/built-ins.ts';
import type { Component } from '../values/component.ts';
import { contains, functionAt, referencesRead, runsWithin } from '../values/functions.ts';
import { spanOf } from '../values/nodes.ts';
import type { Conversion } from './conversion.ts';

const timers = /(^|\.)(set(Timeout|Interval)|request(AnimationFrame|IdleCallback)|queueMicrotask)$/;

/** The references that may be evaluated after the component is removed. */
function lateReferences(component: Component): Node[] {
	const callbacks = component.all('CallExpression').flatMap((call) => {
		const name = methodCalled(call).name ?? component.variableAt(call.callee)?.name ?? '';
		const defers =
			timers.test(globalCalled(component, call)) || /^(then|catch|finally)$|debounce|throttle/i.test(name);
		return defers ? call.arguments.flatMap((each) => functionAt(component, each) ?? []) : [];
	});
	const afterAwait = component.all('AwaitExpression').flatMap((pause) => {
		const path = component.pathTo(pause);
		const body = path.findLast(isFunction);
		if (!body) return [];
		const loop = path.slice(path.indexOf(body)).find(({ type }) => /^(For|While|DoWhile)/.test(type));
		const isAfter = (node: Node): boolean =>
			contains(body, node) &&
			(spanOf(node).start >= pause.end || (loop !== undefined && contains(loop, node))) &&
			runsWithin(component, body, node);
		return [
			...component.referencesIn(body).filter(isAfter),
			...component
				.all('CallExpression')
				.filter(isAfter)
				.flatMap((call) => referencesRead(component, call))
		];
	});
	return [...callbacks.flatMap((callback) => referencesRead(component, callback)), ...afterAwait];
}

/** A removed component kept the last value of each prop. With runes, a read evaluates the caller's expression. */
export function checkLateReads({ before, warn }: Conversion): void {
	const props = before.ofKind('prop');
	const late = new Set(props.length > 0 ? lateReferences(before) : []);
	for (const { name, exported, references } of props) {
		const read = references.find((each) => late.has(each) && !before.writerOf(each));
		if (read)
			warn(
				read,
				`\`${name}\` is read in a timer or after \`await\`, when the component may have been removed. It had its last value then, but now evaluates the caller's expression, which may throw or give another value. Copy it to a \`const\` before the wait`,
				{ is: 'outlived', prop: exported! }
			);
	}
}
