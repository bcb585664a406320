import { closest, distance } from 'fastest-levenshtein';

export function plural(count: number, noun: string, many = `${noun}s`): string {
	return `${count} ${count === 1 ? noun : many}`;
}

/** "a, b, c and 4 more" */
export function listSome(items: readonly string[], most = 3): string {
	const rest = items.length - most;
	return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function shorten(text: string, most: number): string {
	return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export const firstLine = (text: string): string => text.trim().split(/\r?\n/, 1)[0] ?? '';

export const lastLines = (text: string, count: number): string =>
	text.trimEnd().split(/\r?\n/).slice(-count).join('\n');

/** A sentence that offers the known word nearest to a misspelt one, or nothing if none is near. */
export function suggestion(word: string, known: readonly string[]): string {
	const best = closest(word.toLowerCase(), known);
	return distance(word.toLowerCase(), best) <= Math.max(2, word.length / 4) ? ` Did you mean "${best}"?` : '';
}
