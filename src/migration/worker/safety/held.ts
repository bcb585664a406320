import { anyDepth, depthChanged } from '../values/changes.ts';
import { fatesOf } from '../values/flows.ts';
import { childTreats } from './children.ts';
import type { Conversion } from './doubt.ts';

const holders: Record<string, string> = {
	EachBlock: 'a row of this `{#each}`',
	KeyBlock: 'this `{#key}`',
	LabeledStatement: 'this `$derived`'
};

/** Runes stop at a `$derived`, a row or a `{@const}` that is still the same object. */
export function checkHeldValues({ before, doubt }: Conversion): void {
	const slotProps = before
		.ofKind('markup')
		.filter(({ id }) => !id || before.parentOf(id).type === 'LetDirective');
	for (const variable of [...before.ofKind('prop', 'store'), ...slotProps]) {
		const fates = fatesOf(before, variable).filter(
			({ kind, held }) => kind === 'key' || (held && /^(opened|printed|passed|escapes)$/.test(kind))
		);
		const changed = variable.kind === 'store' && fates.length > 0 ? depthChanged(before, variable) : -1;
		for (const fate of fates) {
			const { kind, node } = fate;
			const { node: holder, depth } = fate.held ?? fate;
			const text = (who: string): string =>
				`If ${who} changes \`${variable.name}\` in place, ${holders[holder.type] ?? 'this value'} is still the same object and no longer updates. Replace the objects that change, or keep them in \`$state\``;
			// What is only printed is taken for a primitive, unless a change within it is in sight.
			const ifCertain = kind === 'printed';
			if (variable.kind === 'prop')
				doubt(holder, text('a caller'), {
					is: 'changed-in-place',
					prop: variable.exported!,
					depth,
					ifCertain,
					orUnseen: kind === 'opened' && holder.type === 'EachBlock'
				});
			else if (variable.kind === 'markup' && kind === 'opened') doubt(holder, text('the child'));
			else if (changed >= depth && !(ifCertain && changed === anyDepth))
				doubt(holder, text('an update'), kind === 'passed' ? childTreats(before, node, 'opens') : undefined);
		}
	}
}
