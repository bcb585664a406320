import { digest } from '../base/hash.ts';
import { groupBy, uniqueBy } from '../base/lists.ts';

/** An exact replacement in a source file. Its end is exclusive. */
export interface Edit {
	file: string;
	line: number;
	column: number;
	endLine: number;
	endColumn: number;
	text: string;
}

/** What fixes a finding. Each edit is right on its own, with or without the others. */
export interface Autofix {
	edits?: Edit[];
	/** For each file that is edited, a hash of the text that the positions refer to. */
	checksums?: Record<string, string>;
}

/** Blind to line ends, in which two checkouts of one commit may differ. */
export const checksumOf = (text: string): string => digest(text.replaceAll('\r\n', '\n'));

export const editKey = ({ file, line, column, endLine, endColumn, text }: Edit): string =>
	JSON.stringify([file, line, column, endLine, endColumn, text]);

const isInsertion = (edit: Edit): boolean => edit.line === edit.endLine && edit.column === edit.endColumn;

/** Insertions at one place follow each other. Any other edits that touch were made without regard to each other. */
function clashes(earlier: Edit, later: Edit): boolean {
	const gap = later.line - earlier.endLine || later.column - earlier.endColumn;
	return gap < 0 || (gap === 0 && !(isInsertion(earlier) && isInsertion(later)));
}

/** The edits that can be made together, once each and in reading order. Of two that clash, the one that writes more stays. */
export function compatibleEdits(edits: Edit[]): Edit[] {
	return [...groupBy(uniqueBy(edits, editKey), ({ file }) => file).values()].flatMap((inFile) => {
		const kept: Edit[] = [];
		const lengthOf = (edit: Edit): number => (isInsertion(edit) ? 0 : edit.text.length);
		inFile.sort((a, b) => a.line - b.line || a.column - b.column || lengthOf(b) - lengthOf(a));
		for (const edit of inFile) if (kept.length === 0 || !clashes(kept.at(-1)!, edit)) kept.push(edit);
		return kept;
	});
}

export function joinAutofixes(autofixes: Autofix[]): Autofix {
	const edits = compatibleEdits(autofixes.flatMap((autofix) => autofix.edits ?? []));
	if (edits.length === 0) return {};
	const checksums = autofixes.flatMap((autofix) => Object.entries(autofix.checksums ?? {}));
	return { edits, checksums: Object.fromEntries(checksums) };
}
