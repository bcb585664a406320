// What a comparison finds, before it becomes a message.

export type Role =
	| 'entry'
	| 'export'
	| 'member'
	| 'prop'
	| 'slot'
	| 'event'
	| 'parameter'
	/** A parameter of a callback or snippet, which the library fills. */
	| 'argument'
	| 'type parameter'
	| 'result'
	| 'items';

/** A place in a packed file. */
export interface PackedLocation {
	file: string;
	offset?: number;
}

/** One step on the way from an entry point to a difference. */
export interface Step {
	role: Role;
	name: string;
	/** The name that the declaration of a default export has. */
	declaredAs?: string;
	/** Where the earlier and the current release declare it, if they do so themselves. */
	was?: PackedLocation;
	is?: PackedLocation;
	/** A member that a dependency declares, as Svelte does the attributes of an element. */
	inherited?: boolean;
	unstable?: boolean;
}

export type ChangeKind =
	| 'removed'
	| 'added'
	| 'required'
	| 'optional'
	| 'narrowed'
	| 'widened'
	| 'retyped'
	| 'readonly'
	| 'type-only'
	| 'replaced'
	| 'unbound'
	| 'bindable'
	| 'changed';

export interface Difference {
	path: Step[];
	what: ChangeKind;
	effect: 'breaks' | 'adds' | 'unsure';
	/** The rest of a sentence about it, where `what` does not say enough. */
	description?: string;
	/** Why the two could not be compared. */
	skipped?: string;
	/** It is no longer declared, and the declarations cannot tell whether it is gone. */
	mayBeRemoved?: boolean;
}

const leaf =
	(effect: Difference['effect']) =>
	(what: ChangeKind, description?: string): Difference => ({ path: [], what, effect, description });

export const breaks = leaf('breaks');
export const adds = leaf('adds');
export const unsure = (description?: string): Difference => leaf('unsure')('changed', description);

export const isBreak = ({ effect }: Difference): boolean => effect === 'breaks';
export const isUnstable = ({ path }: Pick<Difference, 'path'>): boolean =>
	path.some(({ unstable }) => unstable);

/** Puts a step before each difference's path. It is computed only if there are any. */
export function under(step: () => Step, differences: Difference[]): Difference[] {
	const first = differences.length > 0 ? [step()] : [];
	return differences.map((each) => ({ ...each, path: [...first, ...each.path] }));
}

/** Each key of either map, with its value in both. */
export const pairByKey = <Value>(
	was: Map<string, Value>,
	is: Map<string, Value>
): [string, Value?, Value?][] =>
	[...new Set([...was.keys(), ...is.keys()])].map((key) => [key, was.get(key), is.get(key)]);

/** The same for each path that leads to one declaration. */
export function subjectOf({ path }: Difference): string {
	const from = Math.max(
		0,
		path.findLastIndex(({ was, is }) => was ?? is)
	);
	const own = path[from];
	return JSON.stringify([own?.was ?? own?.is, !own?.was, path.slice(from).map(({ name }) => name)]);
}

export const causeOf = (difference: Difference): string =>
	[subjectOf(difference), difference.what, difference.description, isUnstable(difference)].join('\0');

export const hasUnstableName = (name: string): boolean => /(^|\/)(unstable|experimental|_)_/i.test(name);

/** Whether the comment that ends before `offset` says that what follows is not to be relied on. */
export function isMarkedUnstable(text: string, offset: number): boolean {
	const before = text.slice(0, offset).trimEnd();
	const comment = before.endsWith('*/') ? before.slice(before.lastIndexOf('/**')) : '';
	return /(^|[\s*])@(internal|experimental|alpha|beta)(?![\w/-])/.test(comment);
}

/** For a breaking change that the available declarations are too incomplete to prove. */
export const asUnsure = ({ path, what }: Difference, description?: string): Difference => ({
	...unsure(description),
	path,
	mayBeRemoved: what === 'removed'
});
