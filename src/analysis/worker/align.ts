import { diffArrays } from 'diff';

export interface Token {
	/** Strings are spelled with one kind of quote, since tools change it. */
	text: string;
	start: number;
	end: number;
}

const tokenPattern = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|[\p{L}\p{N}_$]+|\S/gu;

export function tokenise(text: string): Token[] {
	return [...text.matchAll(tokenPattern)].map(({ 0: token, index }) => ({
		text: token.length > 1 && token.startsWith("'") ? `"${token.slice(1, -1)}"` : token,
		start: index,
		end: index + token.length
	}));
}

export const tokenAt = (tokens: Token[], offset: number): Token | undefined =>
	tokens.find(({ end }) => end > offset);

export const isString = ({ text }: Token): boolean => text.length > 1 && text.startsWith('"');

/** Whether two strings could be one specifier before and after the packager resolved an alias or `.ts`. */
export function namesSameModule(a: Token, b: Token): boolean {
	const stem = ({ text }: Token): string =>
		text
			.slice(1, -1)
			.replace(/^.*\//, '')
			.replace(/\.[jt]s$/, '');
	return isString(a) && isString(b) && stem(a) === stem(b);
}

/** Carries offsets from a text over to a similar one. Where they differ there is no answer, rather than a guess. */
export function align(from: string, to: string): (offset: number) => number | undefined {
	if (from === to) return (offset) => offset;
	const [ours, theirs] = [tokenise(from), tokenise(to)];
	const changes =
		diffArrays(
			ours.map(({ text }) => text),
			theirs.map(({ text }) => text),
			{ maxEditLength: 4000 }
		) ?? [];
	const isUnique = (token: Token, tokens: Token[]): boolean =>
		tokens.filter(({ text }) => text === token.text).length === 1;

	const partners = new Map<Token, Token>();
	let [here, there] = [0, 0];
	let dropped: Token[] = [];
	for (const { added, removed, count } of changes) {
		const left = added ? [] : ours.slice(here, (here += count));
		const right = removed ? [] : theirs.slice(there, (there += count));
		if (added) {
			for (const token of dropped.filter(isString)) {
				const rewritten =
					dropped.length === 1 && count === 1
						? right.find(isString)
						: right.find((other) => namesSameModule(token, other));
				if (rewritten) partners.set(token, rewritten);
			}
		} else if (!removed && (count > 1 || (isUnique(left[0]!, ours) && isUnique(right[0]!, theirs)))) {
			// A common token on its own, a bracket say, may have been paired with any of its like.
			left.forEach((token, index) => partners.set(token, right[index]!));
		}
		dropped = removed ? left : [];
	}

	return (offset) => {
		const token = tokenAt(ours, offset);
		const partner = token && partners.get(token);
		if (!partner) return undefined;
		return partner.start + (token.text === partner.text ? Math.max(0, offset - token.start) : 0);
	};
}
