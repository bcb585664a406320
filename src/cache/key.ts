import { randomUUID } from 'node:crypto';
import { digest } from '../base/hash.ts';

/** What identifies one result. */
export interface CacheKey {
	/** Stands for the package, whatever its state. */
	scope: string;
	commit: string;
	/** The hash of the package's inputs, where it is known what the build reads. */
	inputs?: string;
	config: string;
	parts: Record<string, string>;
	/** What `config` would be with other parts. It tells whether `cache-config` is the same. */
	configOf: (parts: Record<string, string>) => string;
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
	const configOf: CacheKey['configOf'] = (each) => digest([folder, each, cacheConfig]);
	return {
		scope: digest([name, folder]).slice(0, 12),
		commit,
		inputs,
		config: configOf(hashes),
		configOf,
		parts: hashes
	};
}

/** From a match down to any entry of the package, whose analysis can be reused, and which says what changed. */
export function prefixesOf({ scope, config, commit, inputs = commit }: CacheKey): string[] {
	return [
		`svelte-gate-${scope}-${inputs}-${config}-`,
		`svelte-gate-${scope}-${inputs}-`,
		`svelte-gate-${scope}-`
	];
}

export const packagePrefixOf = (keyText: string): string => `${keyText.split('-', 3).join('-')}-`;

/** Entries cannot be overwritten, but the newest match wins: so a forced or repaired result takes over. */
export const withFreshEnding = (prefix: string): string => prefix + randomUUID().slice(0, 8);

export const freshKeyText = (key: CacheKey): string => withFreshEnding(`${prefixesOf(key)[0]}${key.commit}-`);

/** In a scope of its own, so that no look-up of a result meets it. */
export const sizesKeyOf = ({ scope, config }: CacheKey, id: unknown): string =>
	`svelte-gate-${scope}sizes-${digest([config, id])}-`;

type Source = Pick<CacheKey, 'commit' | 'inputs'>;

export const isSameSource = (a: Source, b: Source): boolean =>
	a.commit === b.commit || (a.inputs !== undefined && a.inputs === b.inputs);

/** The names of what besides the commit has changed since a stored result. */
export function changedParts(wanted: CacheKey, stored: Pick<CacheKey, 'config' | 'parts'>): string[] {
	// Another release may have other parts, which would all count as changed.
	if (!isSameGate(wanted, stored)) return ['svelte-gate'];
	const changed = Object.keys(wanted.parts).filter((part) => wanted.parts[part] !== stored.parts[part]);
	return wanted.configOf(stored.parts) === stored.config ? changed : [...changed, 'cache-config'];
}

/** Another release words its findings in another way. */
export const isSameGate = (a: Pick<CacheKey, 'parts'>, b: Pick<CacheKey, 'parts'>): boolean =>
	a.parts['svelte-gate'] === b.parts['svelte-gate'];
