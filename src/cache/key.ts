import { randomUUID } from 'node:crypto';
import { digest } from '../core/hash.ts';
import { listSome } from '../core/words.ts';

/** What identifies one result. */
export interface CacheKey {
	/** Stands for the package, whatever its state. */
	scope: string;
	commit: string;
	/** The hash of the package's inputs, where it is known what the build reads. */
	inputs?: string;
	config: string;
	parts: Record<string, string>;
}

export interface KeyMaterial {
	name: string | undefined;
	folder: string;
	commit: string;
	inputs: string | undefined;
	/** What the result depends on besides the commit, under names that read well in "… changed". */
	parts: Record<string, unknown>;
	/** May be secret, so it gets no hash of its own. */
	cacheConfig: string | undefined;
}

export function makeKey({ name, folder, commit, inputs, parts, cacheConfig }: KeyMaterial): CacheKey {
	const hashes = Object.fromEntries(Object.entries(parts).map(([part, value]) => [part, digest([value])]));
	return {
		scope: digest([name, folder]).slice(0, 12),
		commit,
		inputs,
		config: digest([folder, hashes, cacheConfig]),
		parts: hashes
	};
}

/** From a match down to any entry of the package, which can lend its analysis or say what changed. */
export function prefixesOf({ scope, config, commit, inputs = commit }: CacheKey): string[] {
	return [
		`svelte-gate-${scope}-${inputs}-${config}-`,
		`svelte-gate-${scope}-${inputs}-`,
		`svelte-gate-${scope}-`
	];
}

export const packagePrefixOf = (keyText: string): string => `${keyText.split('-', 3).join('-')}-`;

/** Entries cannot be overwritten, but the newest match wins: so a forced or repaired result takes over. */
export const freshKeyText = (key: CacheKey): string =>
	`${prefixesOf(key)[0]}${key.commit}-${randomUUID().slice(0, 8)}`;

type Source = Pick<CacheKey, 'commit' | 'inputs'>;

export const isSameSource = (a: Source, b: Source): boolean =>
	a.commit === b.commit || (a.inputs !== undefined && a.inputs === b.inputs);

/** Why a stored result is not the wanted one, or undefined if it is. */
export function differenceOf(wanted: CacheKey, stored: Omit<CacheKey, 'scope'>): string | undefined {
	if (stored.config !== wanted.config) {
		const changed = Object.keys(wanted.parts).filter((part) => wanted.parts[part] !== stored.parts[part]);
		return `${listSome(changed) || 'cache-config'} changed since the last entry`;
	}
	return isSameSource(wanted, stored)
		? undefined
		: `the last entry is for commit ${stored.commit.slice(0, 7)}${wanted.inputs && stored.inputs ? ', whose inputs differ' : ''}`;
}
