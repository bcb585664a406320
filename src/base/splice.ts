import MagicString from 'magic-string';

/** A replacement in a text, by offsets. It is an insertion if they are equal. */
export interface Splice {
	start: number;
	end: number;
	text: string;
}

/** The splices must not overlap. Insertions at one place stay in their order. */
export function spliced(text: string, splices: Splice[]): MagicString {
	const edited = new MagicString(text);
	for (const { start, end, text: replacement } of splices) {
		if (start === end) edited.appendLeft(start, replacement);
		else edited.update(start, end, replacement);
	}
	return edited;
}

export const applySplices = (text: string, splices: Splice[]): string => spliced(text, splices).toString();
