// What comments and `ignore` silenced, and which of them get a notice. That takes the whole run to tell.
import { groupBy, uniqueBy } from '../base/lists.ts';
import { listSome, plural } from '../base/words.ts';
import { isBreak, isUntypedChange, largestBump, ruleOfChange } from '../collect/api/evidence.ts';
import type { ApiComparison } from '../collect/api/evidence.ts';
import { locationOf } from '../findings/finding.ts';
import type { Dropped, Finding, Ignore, Outcome } from '../findings/finding.ts';
import { needsNoNotice, ruleIdOf } from '../findings/ignores.ts';
import { rules } from '../rules/judge.ts';

export interface Silenced {
	rule: string;
	by: 'comment' | 'ignore';
	count: number;
}

/** A package's share of a run or, without `summary`, the workspace's. */
interface Share extends Outcome {
	summary?: { api?: ApiComparison };
}

/** Leaves only the notices that are due, each once, and counts what was silenced. */
export function settleIgnores<Section extends Share>(
	given: Section[]
): (Section & { silenced: Silenced[] })[] {
	const sections = given.map(withoutIgnoredBreaks);
	const copies = sections.flatMap((section) =>
		section.findings.flatMap((notice) => (notice.ignore ? { notice, ignore: notice.ignore, section } : []))
	);
	const due = new Set(
		[...groupBy(copies, ({ notice }) => `${locationOf(notice)}\0${notice.subject}`).values()].flatMap(
			(same) => {
				const inPackages = same.filter(({ section }) => section.summary);
				const isUnused =
					same.every(({ ignore }) => !ignore.dropped?.length) &&
					same.some(({ ignore }) => !ignore.isPartial) &&
					inPackages.every(
						({ notice, ignore, section }) => !needsNoNotice(notice) && couldRun(ignore, section)
					);
				return isUnused ? (inPackages[0]?.notice ?? []) : [];
			}
		)
	);
	return sections.map((section) => ({
		...section,
		findings: section.findings.filter((finding) => !finding.ignore || due.has(finding)),
		silenced: countSilenced(section.findings)
	}));
}

/** A break that `names` drops leaves the list of changes, whether or not it was a finding. */
function withoutIgnoredBreaks<Section extends Share>(section: Section): Section {
	const api = section.summary?.api;
	if (!api) return section;
	const changes = new Set(api.changes);
	const findings = section.findings.map((finding): Finding => {
		const { ignore } = finding;
		if (!ignore?.matchesBreak) return finding;
		const breaks = api.changes
			.filter((each) => isBreak(each) || isUntypedChange(each))
			.flatMap((change) => {
				const dropped = { ...change, rule: ruleOfChange(change), code: change.kind, subject: change.name };
				if (!ignore.matchesBreak!(dropped)) return [];
				changes.delete(change);
				return dropped;
			});
		return { ...finding, ignore: { ...ignore, dropped: breaks } };
	});
	const needs = largestBump([...changes].map((change) => change.needs));
	return {
		...section,
		findings,
		summary: { ...section.summary, api: { ...api, needs, changes: [...changes] } }
	};
}

/** Whether each of its rules ran, or could have found something. */
function couldRun({ rules: selectors }: Ignore, { failure, skipped, app, size, summary }: Share): boolean {
	if (selectors?.length === 0) return true;
	const notRun = new Set(skipped.flatMap((skip) => skip.rules ?? []));
	// Without the packed files no other evidence is gathered, and no skip names its rules.
	const hasNoFiles = [...notRun].some((id) => rules.get(id)?.needs.join() === 'files');
	if (failure !== undefined || hasNoFiles) return false;
	const gathered = {
		api: summary?.api !== undefined,
		app: app !== undefined,
		browser: app?.browser === true,
		size: size !== undefined,
		unmatchedLimits: size !== undefined,
		// These differ from run to run of the same code.
		uncommitted: false,
		mutations: false,
		addedLegacy: false
	} as Partial<Record<string, boolean>>;
	return (selectors ?? [])
		.map(ruleIdOf)
		.every((id) => !notRun.has(id) && rules.get(id)!.needs.every((need) => gathered[need] ?? true));
}

function countSilenced(findings: Finding[]): Silenced[] {
	const all = findings.flatMap(({ ignore }) =>
		(ignore?.dropped ?? []).map((dropped): [Dropped, Silenced['by']] => [
			dropped,
			ignore!.line === undefined ? 'ignore' : 'comment'
		])
	);
	// A module and its declaration may each give a finding at one place.
	const once = uniqueBy(all, ([each]) => [each.rule, each.code, each.subject, locationOf(each)].join('\0'));
	return [...groupBy(once, ([{ rule }, by]) => `${rule}\0${by}`).values()].map((group) => {
		const [{ rule }, by] = group[0]!;
		return { rule, by, count: group.length };
	});
}

/** "Silenced 3 findings: 2 by comments (import-case), 1 by `ignore` (publint)." Empty if there are none. */
export function describeSilenced(silenced: Silenced[] = []): string[] {
	const total = (some: Silenced[]): number => some.reduce((sum, { count }) => sum + count, 0);
	const parts = [...groupBy(silenced, ({ by }) => by)].map(([by, some]) => {
		const ids = listSome([...new Set(some.map(({ rule }) => rule))], 5);
		return `${total(some)} by ${by === 'comment' ? 'comments' : '`ignore`'} (${ids})`;
	});
	return parts.length > 0 ? [`Silenced ${plural(total(silenced), 'finding')}: ${parts.join(', ')}.`] : [];
}
