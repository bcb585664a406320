import { originOf } from '../../../base/syntax/origins.ts';
import { keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { isBuiltIn, methodCalled, methods } from '../values/built-ins.ts';
import { memberChainFrom, referencesRead } from '../values/functions.ts';
import { contextKeyOf, sourcesOf } from '../values/sources.ts';
import type { Conversion } from './conversion.ts';

/** A function from a prop or a context may read or write its owner's state, which matters where runes track it. */
export function checkForeignCalls({ before, warn, quote }: Conversion, expression: Node): void {
	for (const reference of referencesRead(before, expression)) {
		const chain = memberChainFrom(before, reference);
		const call = before.parentOf(chain);
		if (call.type !== 'CallExpression') continue;
		const isCallback = call.arguments[0] === chain && methods.iterating.has(methodCalled(call).name);
		if (call.callee !== chain && !isCallback) continue;
		const method = chain.type === 'MemberExpression' ? keyOf(chain) : undefined;
		// An owner's own function often has one of these built-in names.
		if (isBuiltIn(method) && !/^(get|getAll|has|format|add|set|update|remove|delete)$/.test(method!))
			continue;
		const text = (owner: string): string =>
			`${quote(call)} calls a function from ${owner}. It will now run again when state that it reads changes, and throw if it writes state. Wrap the call in \`untrack\` if it reads state, and move it to \`$effect.pre\` if it writes state`;
		for (const source of sourcesOf(before, reference, /^(local|markup|instance|reactive|store)$/)) {
			const prop = before.variableAt(source)?.exported;
			const key = contextKeyOf(before, source, 'getContext');
			const origin = source.type === 'CallExpression' && originOf(source.callee, before.pathTo(source));
			if (prop)
				warn(expression, text(`the prop \`${prop}\``), {
					is: 'passed-stateful-code',
					prop,
					orExternal: !isBuiltIn(method)
				});
			else if (key !== undefined)
				warn(expression, text('a context'), { is: 'context-has-stateful-code', key });
			else if (origin) warn(expression, text('a context'), { is: 'gets-context', origin });
		}
	}
}
