import type { JsonPath } from '../core/json.ts';
import type { Point } from '../core/text.ts';
import type { Model } from '../model/model.ts';
import type { FaultId } from './catalogue/index.ts';

/** A key of package.json, or a place in a shipped file. `point` is one in its source that is known already. */
export type Place = { key: JsonPath } | { file: string; offset?: number; point?: Point };

/** A change to the published manifest, at a key that it has. */
export type ManifestChange = { key: JsonPath } & (
	| { set: unknown }
	/** To a list. */
	| { append: string }
	/** To an object: before one of its keys, or at its end. */
	| { add: [name: string, value: string]; before?: string }
	/** Within its object. */
	| { moveTo: 'top' | 'end' }
);

/** A finding before it has been traced to its source. */
export interface Problem {
	/** The rule and its variant, which decides the severity. */
	fault: FaultId;
	code?: string;
	/** Problems of one rule with the same cause are rolled up into one. */
	cause?: string;
	/** See `Finding`. A rule reports every place, since only the settings know which are ignored. */
	group?: string;
	priority?: number;
	/** The specifiers that the message and the fix quote, so that they can be put as the source has them. `wanted` becomes an edit. */
	specifier?: { shipped: string; wanted?: string };
	/** Only where one answer is right. They become edits. */
	changes?: ManifestChange[];
	/** An import that lacks the keyword `type`, if TypeScript says that the name is one. */
	missingName?: { specifier: string; name: string };
	/** The subpath that leads to it, where that is not simply the one that leads to its file. */
	entry?: string;
	message: string;
	fix: string;
	at: Place;
}

export type Rule = (model: Model) => Problem[];

/** The first of these keys that the manifest has: where to show a finding about a key that it lacks. */
export function nearestKey({ manifest }: Model, ...keys: string[]): Place {
	return { key: [[...keys, 'name'].find((key) => key in manifest) ?? 'name'] };
}
