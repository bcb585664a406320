import path from 'node:path';
import { diffArrays } from 'diff';

interface Token {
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
function namesSameModule(a: Token, b: Token): boolean {
	const stem = ({ text }: Token): string =>
		text
			.slice(1, -1)
			.replace(/^.*\//, '')
			.replace(/\.[jt]s$/, '');
	return isString(a) && isString(b) && stem(a) === stem(b);
}

/** The first of the tokens, if they are all spelt alike. */
const onlySpelling = (tokens: Token[]): Token | undefined =>
	tokens.every(({ text }) => text === tokens[0]!.text) ? tokens[0] : undefined;

/** Maps offsets in a text to those in a similar one. Where they differ there is no answer, rather than a guess. */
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
						: onlySpelling(right.filter((other) => namesSameModule(token, other)));
				if (rewritten) partners.set(token, rewritten);
			}
		} else if (!removed && (count > 1 || (isUnique(left[0]!, ours) && isUnique(right[0]!, theirs)))) {
			// A common token on its own, a bracket say, may have been paired with the wrong occurrence.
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

/** The same for a generated declaration, which shares little with its source but the specifiers and names. */
export function alignDeclaration(
	shipped: string,
	source: string,
	sourceFile = ''
): (offset: number) => number | undefined {
	const [shippedTokens, sourceTokens] = [tokenise(shipped), tokenise(source)];
	return (offset) => {
		const token = tokenAt(shippedTokens, offset);
		if (!token) return undefined;
		const isReference = shippedTokens[shippedTokens.indexOf(token) - 1]?.text === '=';
		if (!isString(token) || isReference) return bestMatch(token, shippedTokens, sourceTokens)?.start;
		const specifiers = sourceTokens.filter((_other, index) =>
			/^(from|import|\()$/.test(sourceTokens[index - 1]?.text ?? '')
		);
		const unchanged = specifiers.find(({ text }) => text === token.text);
		if (unchanged) return unchanged.start;
		// Of aliases that end alike, such as `$lib/types` and `$lib/utils/types`, the one with the same names and folders.
		const names = namesImportedAt(token, shippedTokens);
		const target = path.join(path.dirname(sourceFile), token.text.slice(1, -1));
		const similar = specifiers.filter((other) => namesSameModule(token, other));
		const byNames = highest(similar, (other) =>
			Number(namesImportedAt(other, sourceTokens).some((name) => names.includes(name)))
		);
		return onlySpelling(highest(byNames, (other) => sharedFolders(other.text.slice(1, -1), target)))?.start;
	};
}

function highest(tokens: Token[], scoreOf: (token: Token) => number): Token[] {
	const best = Math.max(...tokens.map(scoreOf));
	return tokens.filter((token) => scoreOf(token) === best);
}

/** The names in the statement that a specifier ends, or the name after `import(...)`. */
function namesImportedAt(specifier: Token, tokens: Token[]): string[] {
	const at = tokens.indexOf(specifier);
	const start = tokens.findLastIndex(({ text }, index) => index < at && /^(import|export)$/.test(text));
	const around = tokens[at - 1]?.text === '(' ? tokens.slice(at + 2, at + 4) : tokens.slice(start + 1, at);
	return around
		.map(({ text }) => text)
		.filter((text) => /^[\p{L}_$]/u.test(text) && !/^(type|as|from|default)$/.test(text));
}

/** How many of an aliased specifier's folders the path ends with, or -1 if one after the alias differs. */
function sharedFolders(specifier: string, target: string): number {
	const own = specifier
		.replace(/^[$@#~]/, '')
		.split('/')
		.slice(0, -1)
		.reverse();
	const real = path.dirname(target).split(path.sep).reverse();
	const differsAt = own.findIndex((folder, index) => folder !== real[index]);
	if (differsAt < 0) return own.length;
	return differsAt === own.length - 1 ? differsAt : -1;
}

/** The one place where the source has this token with the most neighbouring tokens in common. */
function bestMatch(token: Token, shipped: Token[], source: Token[]): Token | undefined {
	const at = shipped.indexOf(token);
	const sharedRun = (index: number, step: number): number => {
		let length = 0;
		const textAt = (tokens: Token[], from: number): string | undefined =>
			tokens[from + step * (length + 1)]?.text;
		while (textAt(shipped, at) !== undefined && textAt(shipped, at) === textAt(source, index)) length++;
		return length;
	};
	const [best, second] = source
		.flatMap((candidate, index) =>
			candidate.text === token.text ? [{ candidate, shared: sharedRun(index, -1) + sharedRun(index, 1) }] : []
		)
		.sort((a, b) => b.shared - a.shared);
	return best?.shared === second?.shared ? undefined : best?.candidate;
}
