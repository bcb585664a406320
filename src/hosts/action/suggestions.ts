// Edits as replacements of whole lines, which is all that a suggestion can be.
import { uniqueBy } from '../../base/lists.ts';
import { editKey } from '../../findings/edits.ts';
import type { Edit } from '../../findings/edits.ts';
import type { Finding } from '../../findings/finding.ts';
import { applyEdits } from '../../findings/fix/rewrites.ts';
import type { Rewrite } from '../../findings/fix/rewrites.ts';
import type { Suggestion } from '../../report/review.ts';
import { severities } from '../../rules/rule.ts';

/** Worst findings first, and otherwise in the report's order. */
export function suggestionsFor(rewrites: Omit<Rewrite, 'after'>[], findings: Finding[]): Suggestion[] {
	const ranked = findings.toSorted((a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity));
	const ranks = new Map<string, number>();
	ranked.forEach(({ edits = [] }, rank) => {
		for (const key of edits.map(editKey)) if (!ranks.has(key)) ranks.set(key, rank);
	});

	const suggestions = rewrites.flatMap(({ file, before: text, edits }) => {
		const lines = text.split(/\r?\n/);
		return sharingLines(edits).flatMap((group) => {
			const [line, endLine] = [group[0]!.line, group.at(-1)!.endLine];
			const before = lines.slice(line - 1, endLine).join('\n');
			// Markdown reads a lone CR as a line end and drops a NUL, and GitHub does not say what becomes of a byte-order mark.
			if (/[\r\0]|^\uFEFF/.test(before)) return [];
			const moved = group.map((edit) => ({
				...edit,
				line: edit.line - line + 1,
				endLine: edit.endLine - line + 1
			}));
			const order = group.map((edit) => ranks.get(editKey(edit))!).sort((a, b) => a - b);
			const fixed = uniqueBy(
				order.map((rank) => ranked[rank]!),
				({ rule }) => rule
			);
			const after = applyEdits(before, moved);
			return {
				rank: order[0]!,
				suggestion: { file, line, endLine, before, after, edits: group.length, findings: fixed }
			};
		});
	});
	return suggestions.sort((a, b) => a.rank - b.rank).map(({ suggestion }) => suggestion);
}

/** Of two suggestions on one line, only one could be committed. The edits must be in reading order. */
function sharingLines(edits: Edit[]): Edit[][] {
	const groups: Edit[][] = [];
	for (const edit of edits) {
		const last = groups.at(-1);
		if (last?.at(-1)!.endLine === edit.line) last.push(edit);
		else groups.push([edit]);
	}
	return groups;
}
