import { groupBy } from '../base/lists.ts';
import { listSome, plural } from '../base/words.ts';
import { joinAutofixes } from '../findings/edits.ts';
import { locationOf } from '../findings/finding.ts';
import type { Finding, ReportedFinding } from '../findings/finding.ts';
import { rules } from '../rules/judge.ts';

/** Up to this many findings that only look alike each get their own line. */
const mostApart = 3;

/** What is the same in findings that differ only in the names that they quote. */
const likenessOf = ({ code, message }: Finding): string => code ?? message.replace(/`[^`]*`/g, '');

/**
 * Replaces the findings of one cause, or many of one kind, with the first of them, which keeps the others' places.
 * It comes after the settings, so that an ignored file never stands for the rest.
 */
export function rollUp(sorted: ReportedFinding[]): ReportedFinding[] {
	const groups = groupBy(sorted, (finding) => {
		const { rule, variant, severity, cause } = finding;
		if (cause === undefined && rules.get(rule)?.reportsEachLine) return finding;
		return JSON.stringify([rule, variant, severity, finding.new, cause ?? [likenessOf(finding)]]);
	});
	return [...groups.values()]
		.flatMap((group) =>
			group[0]!.cause !== undefined || group.length > mostApart ? [group] : group.map((each) => [each])
		)
		.map((group) => ({
			...merge(group),
			cause: undefined,
			group: undefined,
			priority: undefined,
			entries: undefined,
			ignore: undefined
		}));
}

/** For reading, a compiler's warnings of one code are one item. */
export function groupByCode(findings: ReportedFinding[]): ReportedFinding[] {
	const groups = groupBy(findings, (finding) =>
		finding.rule === 'compile-warning'
			? JSON.stringify([finding.package, finding.code, finding.severity, finding.new])
			: finding
	);
	return [...groups.values()].map((group) => (group.length > 1 ? merge(group) : group[0]!));
}

function merge(group: ReportedFinding[]): ReportedFinding {
	const [first, ...rest] = group as [ReportedFinding, ...ReportedFinding[]];
	const others = [
		...(first.others ?? []),
		...rest.flatMap((each) => [locationOf(each), ...(each.others ?? [])])
	];
	if (others.length === 0) return first;
	return {
		...first,
		message: `${first.message}${first.message.includes('\n') ? '\n' : ' '}The same goes for ${plural(others.length, 'other place')}.`,
		others,
		...joinAutofixes(group)
	};
}

/** "and 12 more (import-case ×2, publint ×10); see the JSON report" */
export function describeRest(rest: ReportedFinding[], mostRules = 5): string {
	const byRule = [...groupBy(rest, ({ rule }) => rule)].map(([rule, { length }]) =>
		length > 1 ? `${rule} ×${length}` : rule
	);
	return `and ${rest.length} more (${listSome(byRule, mostRules)}); see the JSON report`;
}
