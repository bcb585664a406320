// What `--fix` did, or would do, for people.
import { groupBy, unique } from '../base/lists.ts';
import { listSome, plural } from '../base/words.ts';
import { joinAutofixes } from '../findings/edits.ts';
import type { Edit } from '../findings/edits.ts';
import type { Report } from './report.ts';

const filesOf = (edits: Edit[]): string[] => unique(edits.map(({ file }) => file));

/** One sentence for each rule that was fixed. */
export function describeFixed({ fixed = [] }: Report): string[] {
	return [...groupBy(fixed, ({ rule }) => rule)].map(([rule, findings]) => {
		const edits = findings.flatMap((finding) => finding.edits ?? []);
		return `Fixed ${rule} with ${plural(edits.length, 'edit')} in ${listSome(filesOf(edits))}.`;
	});
}

/** Empty if no finding has edits, or if they have been tried. */
export function describeFixable({ findings, fixed }: Report): string[] {
	const fixable = findings.filter(({ edits }) => edits);
	if (fixed || fixable.length === 0) return [];
	const { edits = [] } = joinAutofixes(fixable);
	const size = `${plural(edits.length, 'edit')} in ${plural(filesOf(edits).length, 'file')}`;
	return [`\`svelte-gate --fix\` would fix ${plural(fixable.length, 'finding')}, with ${size}.`];
}
