// Rules about a release beside an earlier one.
import { error, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const releaseRules = {
	'api-break': {
		summary: 'The public API breaks, and the release does not declare it. It is checked only with `against`.',
		why: "A range such as `^1.2.0` lets the release into apps that were written for the earlier one. The finding's code is the [kind of change](api-rules.md).",
		fix: 'Restore what was there, or [declare the break](api.md#declaring-a-break) with the version, a changeset or `release`.',
		variants: {
			usual: error('Apps that use what changed'),
			manifest: warning(
				'Apps with a peer or an engine that is no longer admitted',
				'A peer range or `engines` admits less, or a peer is newly required'
			)
		}
	}
} satisfies Record<string, RuleInfo>;
