import { sinksOf } from '../values/data-flow.ts';
import { anyDepth, mutationDepth } from '../values/mutations.ts';
import { isDeclaredPrimitive, storeOf } from '../values/primitives.ts';
import { allOf, ifChildUses, ifHoldsObjects } from './conversion.ts';
import type { Conversion } from './conversion.ts';

const memoizerNames: Record<string, string> = {
	EachBlock: 'an item of this `{#each}`',
	KeyBlock: 'this `{#key}`',
	LabeledStatement: 'this `$derived`'
};

/** With runes, a `$derived`, an `{#each}` item or a `{@const}` does not update while it is the same object. */
export function checkMemoizedValues({ before, warn }: Conversion): void {
	const slotProps = before
		.ofKind('markup')
		.filter(({ id }) => !id || before.parentOf(id).type === 'LetDirective');
	for (const variable of [...before.ofKind('prop', 'store'), ...slotProps]) {
		if (isDeclaredPrimitive(before, variable)) continue;
		const sinks = sinksOf(before, variable).filter(
			({ kind, memo }) => kind === 'key' || (memo && /^(read|rendered|passed|escapes)$/.test(kind))
		);
		const changed = variable.kind === 'store' && sinks.length > 0 ? mutationDepth(before, variable) : -1;
		for (const sink of sinks) {
			const { kind, node } = sink;
			const { node: memoizer, depth } = sink.memo ?? sink;
			const text = (who: string): string =>
				`If ${who} mutates \`${variable.name}\`, ${memoizerNames[memoizer.type] ?? 'this value'} is still the same object and no longer updates. Replace the objects instead of mutating them, or keep them in \`$state\``;
			// A value that is only rendered is assumed to be a primitive, unless a mutation of it is found.
			const ifCertain = kind === 'rendered';
			if (variable.kind === 'prop')
				warn(memoizer, text('a caller'), {
					is: 'mutated',
					prop: variable.exported!,
					depth,
					ifCertain,
					orExternal: kind === 'read' && memoizer.type === 'EachBlock'
				});
			else if (variable.kind === 'markup' && kind === 'read') warn(memoizer, text('the child'));
			else if (changed >= depth && !(ifCertain && changed === anyDepth))
				warn(
					memoizer,
					text('a store update'),
					allOf(
						ifHoldsObjects(before, storeOf(before, variable)),
						kind === 'passed' ? ifChildUses(before, node, 'reads') : undefined
					)
				);
		}
	}
}
