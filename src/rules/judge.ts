// Runs the rules on the evidence.
import type { AppSummary } from '../collect/app/evidence.ts';
import type { Skip } from '../collect/collector.ts';
import type { Evidence, Gathered } from '../collect/evidence.ts';
import { entriesReaching } from '../collect/ignores/entries.ts';
import type { EntryNames } from '../collect/ignores/entries.ts';
import { blameBuild } from './exports/shared/unbuilt.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import * as index from './index.ts';
import type { Rule, RuleFinding, Severity } from './rule.ts';

/** Every rule by its id, in alphabetical order. */
export const rules: ReadonlyMap<string, Rule> = new Map(
	Object.values(index)
		.map((rule) => [rule.id, rule] as const)
		.sort(([a], [b]) => (a < b ? -1 : 1))
);

export type GradedFinding = RuleFinding<string> & {
	rule: string;
	severity: Severity;
	/** Every entry that reaches its file. */
	reachedBy?: EntryNames[];
};

export interface Judgement {
	findings: GradedFinding[];
	skipped: Skip[];
	app?: AppSummary;
	size?: Sizes;
	/** Why something could not be checked. */
	failure?: string;
}

/** These say nothing of why code fails to run with the installed tools. */
const isBesideThePoint =
	/^(compile-warning|import-specifier|kit-undeclared|kit-environment-only|types-.*|.*-range-too-low|side-effects-.*|size-.*)$/;

/** The cause of an import of a missing file is that file's path, whichever rule reports it. */
function adviceOnImport(
	{ specifier, cause = '', message }: RuleFinding<string>,
	{ unbuilt }: Gathered
): ReturnType<typeof blameBuild> | undefined {
	const notBuilt = specifier && unbuilt?.evidence?.get(cause);
	return notBuilt && blameBuild(cause, notBuilt, message);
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

	const reaching = gathered.files?.evidence && entriesReaching(gathered.files.evidence);
	const graded = runnable.flatMap((rule) =>
		rule
			.check(evidence)
			.filter(({ at }) => !('file' in at && explained.has(at.file)))
			.map((finding) => ({
				entry: 'file' in finding.at ? evidence.files.reached.get(finding.at.file) : undefined,
				reachedBy: 'file' in finding.at ? reaching?.(finding.at.file) : undefined,
				...finding,
				...adviceOnImport(finding, gathered),
				rule: rule.id,
				severity: finding.severity ?? rule.variants[finding.variant ?? 'usual']!.severity
			}))
	);
	const yields = ({ rule }: GradedFinding): boolean => rules.get(rule)!.yieldsToOthers === true;
	const namesCause = (finding: GradedFinding): boolean =>
		!yields(finding) && finding.severity !== 'notice' && !isBesideThePoint.test(finding.rule);
	const causes = new Set(graded.filter(namesCause).flatMap(({ at }) => ('file' in at ? at.file : [])));
	const findings = graded.filter((each) => !(yields(each) && 'file' in each.at && causes.has(each.at.file)));
	const skipped = results.flatMap(([name, result]): Skip[] => {
		if (result.status !== 'skipped') return result.status === 'collected' ? result.gaps : [];
		const ids = all.filter(({ needs }) => needs.includes(name as keyof Evidence)).map(({ id }) => id);
		return [ids.length > 0 ? { ...result.skip, rules: ids } : result.skip];
	});
	const failures = results.flatMap(([, result]) => (result.status === 'failed' ? result.failure : []));
	return {
		findings,
		skipped,
		app: gathered.app?.evidence?.summary,
		size: gathered.size?.evidence,
		failure: [...new Set(failures)].join('\n') || undefined
	};
}
