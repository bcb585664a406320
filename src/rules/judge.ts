// Runs the rules on the evidence.
import type { Skip } from '../collect/collector.ts';
import type { Evidence, Gathered } from '../collect/evidence.ts';
import * as index from './index.ts';
import type { Rule, RuleFinding, Severity } from './rule.ts';

/** Every rule by its id, in alphabetical order. */
export const rules: ReadonlyMap<string, Rule> = new Map(
	Object.values(index)
		.map((rule) => [rule.id, rule] as const)
		.sort(([a], [b]) => (a < b ? -1 : 1))
);

export type GradedFinding = RuleFinding<string> & { rule: string; severity: Severity };

export interface Judgement {
	findings: GradedFinding[];
	skipped: Skip[];
	/** Why something could not be checked. */
	failure?: string;
}

/** Runs each rule whose evidence was collected. One that lacks it is named beside the reason. */
export function judge(gathered: Gathered): Judgement {
	const results = Object.entries(gathered);
	// Each rule is given it only if its own needs are there.
	const evidence = Object.fromEntries(
		results.map(([name, result]) => [name, result.evidence])
	) as unknown as Evidence;
	const all = [...rules.values()];
	const runnable = all.filter(({ needs }) => needs.every((name) => gathered[name]?.status === 'collected'));
	const explained = new Set(runnable.flatMap((rule) => [...(rule.explains?.(evidence) ?? [])]));

	const findings = runnable.flatMap((rule) =>
		rule
			.check(evidence)
			.filter(({ at }) => !('file' in at && explained.has(at.file)))
			.map((finding) => ({
				entry: 'file' in finding.at ? evidence.files.reached.get(finding.at.file) : undefined,
				...finding,
				rule: rule.id,
				severity: finding.severity ?? rule.variants[finding.variant ?? 'usual']!.severity
			}))
	);
	const skipped = results.flatMap(([name, result]): Skip[] => {
		if (result.status !== 'skipped') return result.status === 'collected' ? result.gaps : [];
		const ids = all.filter(({ needs }) => needs.includes(name as keyof Evidence)).map(({ id }) => id);
		return [ids.length > 0 ? { ...result.skip, rules: ids } : result.skip];
	});
	const failures = results.flatMap(([, result]) => (result.status === 'failed' ? result.failure : []));
	return { findings, skipped, failure: [...new Set(failures)].join('\n') || undefined };
}
