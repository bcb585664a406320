import type { JsonPath } from '../core/json.ts';
import type { Point } from '../core/text.ts';
import type { Severity } from '../findings/finding.ts';
import type { Model } from '../model/model.ts';
import type { RuleId } from './catalogue.ts';

/** A key of package.json, or a place in a shipped file. `point` is one in its source that is known already. */
export type Place = { key: JsonPath } | { file: string; offset?: number; point?: Point };

/** A finding before it has been traced to its source. */
export interface Problem {
	rule: RuleId;
	code?: string;
	/** Where it differs from the rule's usual one. */
	severity?: Severity;
	/** Problems of one rule with the same cause are rolled up into one, once they are many. */
	cause?: string;
	message: string;
	fix: string;
	at: Place;
}

export type Rule = (model: Model) => Problem[];

/** The first of these keys that the manifest has: where to show a finding about a key that it lacks. */
export function nearestKey({ manifest }: Model, ...keys: string[]): Place {
	return { key: [[...keys, 'name'].find((key) => key in manifest) ?? 'name'] };
}
