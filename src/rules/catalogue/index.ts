import type { Severity } from '../../findings/finding.ts';
import { codeRules } from './code.ts';
import { consumerRules } from './consumers.ts';
import { importRules } from './imports.ts';
import { manifestRules } from './manifest.ts';
import { releaseRules } from './releases.ts';
import { repositoryRules } from './repository.ts';
import type { RuleInfo } from './rule-info.ts';
import { serverRules } from './server.ts';
import { typeRules } from './types.ts';

/** Every rule id. Ids are public and never change. docs/rules.md is generated from this. */
export const catalogue = {
	...manifestRules,
	...importRules,
	...codeRules,
	...consumerRules,
	...serverRules,
	...typeRules,
	...releaseRules,
	...repositoryRules
};

export type RuleId = keyof typeof catalogue;

type VariantsOf<Id extends RuleId> = Exclude<keyof (typeof catalogue)[Id]['variants'], 'usual'> & string;

/** A rule's id for its usual variant, and `id:variant` for another. */
export type FaultId = RuleId | { [Id in RuleId]: `${Id}:${VariantsOf<Id>}` }[RuleId];

export interface Grade {
	rule: RuleId;
	/** Absent for the usual one. */
	variant?: string;
	severity: Severity;
}

export function gradeOf(fault: FaultId): Grade {
	const [rule, variant] = fault.split(':') as [RuleId, string?];
	const { variants }: RuleInfo = catalogue[rule];
	return { rule, variant, severity: variants[variant ?? 'usual']!.severity };
}
