import type { Severity } from '../core/finding.ts';
import type { JsonPath } from '../core/json.ts';
import type { Model } from '../model/model.ts';
import type { RuleId } from './catalogue.ts';

/** A key of package.json, or a place in a shipped file. */
export type Place = { key: JsonPath } | { file: string; offset?: number };

/** A finding before it has been traced to its source. */
export interface Problem {
	rule: RuleId;
	code?: string;
	/** Where it differs from the rule's usual one. */
	severity?: Severity;
	message: string;
	fix: string;
	at: Place;
}

export type Rule = (model: Model) => Problem[];

/** The first of these keys that the manifest has: where to show a finding about a key that it lacks. */
export function nearestKey({ manifest }: Model, ...keys: string[]): Place {
	return { key: [[...keys, 'name'].find((key) => key in manifest) ?? 'name'] };
}
