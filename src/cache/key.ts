import { randomUUID } from 'node:crypto';
import { digest } from '../core/hash.ts';
import { listSome } from '../core/words.ts';

/** What identifies one result. */
export interface CacheKey {
	/** Stands for the package, whatever its state. */
	scope: string;
	commit: string;
	config: string;
	parts: Record<string, string>;
}

export interface KeyMaterial {
	name: string | undefined;
	folder: string;
	commit: string;
	/** What the result depends on besides the commit, under names that read well in "… changed". */
	parts: Record<string, unknown>;
	/** May be secret, so it gets no hash of its own. */
	cacheConfig: string | undefined;
}

export function makeKey({ name, folder, commit, parts, cacheConfig }: KeyMaterial): CacheKey {
	const hashes = Object.fromEntries(Object.entries(parts).map(([part, value]) => [part, digest([value])]));
	return {
		scope: digest([name, folder]).slice(0, 12),
		commit,
		config: digest([folder, hashes, cacheConfig]),
		parts: hashes
	};
}

/** From the exact match down to any entry of the package, which can at least say what changed. */
export function prefixesOf({ scope, config, commit }: CacheKey): string[] {
	return [
		`svelte-gate-${scope}-${commit}-${config}-`,
		`svelte-gate-${scope}-${commit}-`,
		`svelte-gate-${scope}-`
	];
}

/** Entries cannot be overwritten, but the newest match wins: so a forced or repaired result takes over. */
export const freshKeyText = (key: CacheKey): string => prefixesOf(key)[0] + randomUUID().slice(0, 8);

/** Why a stored result is not the wanted one, or undefined if it is. */
export function differenceOf(wanted: CacheKey, stored: Omit<CacheKey, 'scope'>): string | undefined {
	if (stored.config !== wanted.config) {
		const changed = Object.keys(wanted.parts).filter((part) => wanted.parts[part] !== stored.parts[part]);
		return `${listSome(changed) || 'cache-config'} changed since the last entry`;
	}
	return stored.commit === wanted.commit
		? undefined
		: `the last entry is for commit ${stored.commit.slice(0, 7)}`;
}
