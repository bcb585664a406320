export interface Span {
	start: number;
	end: number;
}

export interface Edit extends Span {
	text: string;
}

export interface Move extends Span {
	to: number;
}

/** Applies edits that do not overlap. Those within a moved span go with it. */
export function applyEdits(code: string, edits: Edit[], moves: Move[] = []): string {
	const within = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
	const render = ({ start, end }: Span, own: Edit[]): string => {
		let [result, at] = ['', start];
		for (const edit of own.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
			result += code.slice(at, edit.start) + edit.text;
			at = edit.end;
		}
		return result + code.slice(at, end);
	};
	return render({ start: 0, end: code.length }, [
		...edits.filter((edit) => !moves.some((move) => within(move, edit))),
		...moves.flatMap((move) => [
			{ start: move.start, end: move.end, text: '' },
			{
				start: move.to,
				end: move.to,
				text: render(
					move,
					edits.filter((edit) => within(move, edit))
				)
			}
		])
	]);
}
