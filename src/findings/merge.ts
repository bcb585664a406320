// One problem that shows in several files is one finding. Rules report every place, and the places are
// merged here, after the settings have applied: so an ignored file never hides the others.
import { groupBy } from '../base/lists.ts';
import { buildGroup } from '../rules/exports/shared/unbuilt.ts';
import { severities } from '../rules/rule.ts';
import { compareFindings, locationOf } from './finding.ts';
import type { Finding } from './finding.ts';

const byPriority = (a: Finding, b: Finding): number => (b.priority ?? 0) - (a.priority ?? 0);
const bySeverity = (a: Finding, b: Finding): number =>
	severities.indexOf(a.severity) - severities.indexOf(b.severity);

export function mergeFindings(findings: Finding[]): Finding[] {
	const related = groupBy(findings, (finding) => {
		const { rule, group, cause, priority } = finding;
		if (group?.startsWith(buildGroup)) return group;
		if (group !== undefined) return JSON.stringify([rule, 'group', group]);
		return priority === undefined ? finding : JSON.stringify([rule, 'cause', cause]);
	});
	return [...related.values()].flatMap((places) =>
		places[0]!.group === undefined ? withHighestPriority(places) : [mergeGroup(places)]
	);
}

function withHighestPriority(findings: Finding[]): Finding[] {
	const [highest] = findings.toSorted(byPriority);
	return findings.filter(({ priority }) => priority === highest!.priority);
}

/** At the most severe place, with the fix of the highest priority, which serves all the places. */
function mergeGroup(places: Finding[]): Finding {
	const [first, ...rest] = places.toSorted(
		(a, b) => bySeverity(a, b) || byPriority(a, b) || compareFindings(a, b)
	) as [Finding, ...Finding[]];
	if (rest.length === 0) return first;
	const { subject, fix, edits, checksums } = [first, ...rest].sort(byPriority)[0]!;
	return { ...first, subject, fix, edits, checksums, others: rest.map(locationOf) };
}
