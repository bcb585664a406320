import { groupBy, unique } from '../base/lists.ts';
import { listSome, plural } from '../base/words.ts';
import { describeBuildMode } from '../build/incremental/previous-build.ts';
import type { BuildMode } from '../build/incremental/previous-build.ts';
import type { ApiComparison } from '../collect/api/evidence.ts';
import type { AppSummary } from '../collect/app/evidence.ts';
import type { Skip } from '../collect/collector.ts';
import type { SizeSummary } from '../collect/size/summary.ts';
import { compareFindings } from '../findings/finding.ts';
import type { CacheState, Comparison, Finding, Outcome, ReportedFinding } from '../findings/finding.ts';
import { needsNoNotice } from '../findings/ignores.ts';
import { severities } from '../rules/rule.ts';
import type { Severity } from '../rules/rule.ts';
import { rollUp } from './roll-up.ts';
import { settleIgnores } from './silenced.ts';
import type { Silenced } from './silenced.ts';

export type Status = 'pass' | 'fail' | 'error';

/** It has `build` and `buildReason` where this run built the package. */
export interface PackageSummary extends Partial<BuildMode> {
	name: string;
	dir: string;
	status: Status;
	/** Why it passed although it has findings that would fail it by default. */
	passedBecause?: string;
	cache: CacheState;
	cacheReason: string;
	seconds: number;
	comparison?: Comparison;
	/** With `pack-dir`, if the run passed. It is absolute if it lies outside the root. */
	tarball?: string;
	/** Absent if nothing was compared. */
	api?: ApiComparison;
	/** Absent if no app was made. */
	app?: AppSummary;
	/** Absent if nothing was measured. */
	size?: SizeSummary;
}

/** Why something could not be checked. */
export interface Failure {
	package?: string;
	message: string;
}

/** The JSON report, as it is printed. Fields may be added, but never changed or removed. */
export interface Report {
	version: 1;
	status: Status;
	/** Why it passed although it has findings that would fail it by default. */
	passedBecause?: string;
	packages: PackageSummary[];
	findings: ReportedFinding[];
	/** With `--fix`: what earlier checks found and the edits fixed, at the places that it had then. */
	fixed?: ReportedFinding[];
	/** How many findings the comments and `ignore` dropped. Absent if none. */
	silenced?: (Silenced & { package?: string })[];
	skipped: (Skip & { package?: string })[];
	failures: Failure[];
	/** What is wrong with the set-up rather than with the package. */
	cautions: string[];
}

/** One package's share of a report or, without `summary`, the workspace's. */
export interface Section extends Outcome {
	summary?: Omit<PackageSummary, 'status'>;
	failOn: 'error' | 'warning' | 'never';
	onlyNew?: boolean;
}

const fails = (finding: Finding, { failOn, onlyNew }: Section): boolean =>
	failOn !== 'never' &&
	severities.indexOf(finding.severity) <= severities.indexOf(failOn) &&
	!(onlyNew && finding.new === false) &&
	!needsNoNotice(finding);

function statusOf(section: Section): Status {
	if (section.failure !== undefined) return 'error';
	return section.findings.some((finding) => fails(finding, section)) ? 'fail' : 'pass';
}

/** Whether it fails if all of its findings count. */
export const wouldFail = (section: Section): boolean => statusOf({ ...section, onlyNew: false }) === 'fail';

/** The option that let a section pass. */
function whyItPassed(section: Section): string | undefined {
	if (statusOf(section) !== 'pass') return undefined;
	if (wouldFail(section)) return '`only-new` is set, and nothing that would fail it is new';
	return countOf(section.findings, 'error') > 0 ? '`fail-on` is `never`' : undefined;
}

export function assembleReport(given: Section[]): Report {
	const sections = settleIgnores(given);
	const statuses = sections.map(statusOf);
	const owned = <Item>(
		itemsOf: (section: (typeof sections)[number]) => Item[]
	): (Item & { package?: string })[] =>
		sections.flatMap((section) =>
			itemsOf(section).map((item) => ({ ...item, package: section.summary?.name }))
		);
	const status = statuses.includes('error') ? 'error' : statuses.includes('fail') ? 'fail' : 'pass';
	const reasons = sections.map(whyItPassed);
	const silenced = owned((section) => section.silenced);
	return {
		version: 1,
		status,
		passedBecause: (status === 'pass' && unique(reasons.filter(Boolean)).join(', and ')) || undefined,
		packages: sections.flatMap(({ summary, app }, index) =>
			summary ? [{ ...summary, status: statuses[index]!, passedBecause: reasons[index], app }] : []
		),
		findings: owned((section) =>
			rollUp(section.findings.toSorted(compareFindings)).map((finding) => ({
				...finding,
				fails: fails(finding, section) || undefined
			}))
		).sort(compareFindings),
		silenced: silenced.length > 0 ? silenced : undefined,
		skipped: owned(({ skipped }) => skipped),
		failures: owned(({ failure }) => (failure === undefined ? [] : [{ message: failure }])),
		cautions: []
	};
}

/** The report of a run that could not start. */
export const failedReport = (failure: string): Report =>
	assembleReport([{ failOn: 'error', findings: [], skipped: [], failure }]);

export const exitStatus: Record<Status, number> = { pass: 0, fail: 1, error: 2 };

export const verdictWords: Record<Status, string> = {
	pass: 'passed',
	fail: 'failed',
	error: 'could not check'
};

/** ". It passed because …", or nothing where that needs no saying. */
export const whyClause = ({ passedBecause }: { passedBecause?: string }): string =>
	passedBecause ? `. It passed because ${passedBecause}.` : '';

/** "; incremental build: …", or nothing where this run built nothing. */
export const buildModeClause = ({ build, buildReason }: Partial<BuildMode>): string =>
	build && buildReason ? `; ${describeBuildMode({ build, buildReason })}` : '';

/** "Ran 85 of 120 components, in 168 examples, on the server and in Chromium." and those that never ran. */
export function describeApp({ browser, examples, components }: AppSummary, mostNamed: number): string {
	const found = examples.found > examples.ran ? ` of ${examples.found}` : '';
	const where = [
		`Ran ${components.ran} of ${plural(components.total, 'component')}`,
		examples.found > 0
			? `in ${examples.ran}${found} example${examples.found === 1 ? '' : 's'}`
			: 'with no examples',
		browser ? 'on the server and in Chromium.' : 'on the server.'
	];
	const notRun = components.notRun.length > 0 ? ` Never ran: ${listSome(components.notRun, mostNamed)}.` : '';
	return where.join(', ') + notRun;
}

export const countOf = (findings: Finding[], severity: Severity): number =>
	findings.filter((finding) => finding.severity === severity).length;

/** "2 errors, 1 warning" */
export function tally(findings: Finding[]): string {
	const counts = severities
		.filter((severity) => countOf(findings, severity) > 0)
		.map((severity) => plural(countOf(findings, severity), severity));
	return counts.join(', ') || 'no findings';
}

export const renderJson = (report: object): string => `${JSON.stringify(report, null, 2)}\n`;

/** A sentence on the new, known and fixed findings, and one on each method used. Empty without a base. */
export function describeComparison({ packages, findings }: Report): string[] {
	const comparisons = packages.flatMap(({ name, comparison }) => (comparison ? [{ name, comparison }] : []));
	if (comparisons.length === 0) return [];
	const known = findings.filter((finding) => finding.new === false).length;
	const fixed = comparisons.flatMap(({ comparison }) =>
		comparison.method === 'report' ? (comparison.fixed ?? []) : []
	);
	const counts = `${findings.length - known} new, ${known} known${fixed.length ? `, ${fixed.reduce((a, b) => a + b)} fixed` : ''}.`;

	const methods = groupBy(comparisons, ({ comparison }) => {
		if (comparison.method === 'none')
			return `There is no base to compare with (${comparison.reason}), so everything counts as new`;
		const base = comparison.base.slice(0, 7);
		if (comparison.method === 'report')
			return comparison.rebuilt
				? `Compared with ${base}, which was checked anew`
				: `Compared with the cached report of ${base}`;
		return `${base} has no cached report, so compiler warnings on unchanged lines are known and all else is new`;
	});
	return [
		counts,
		...[...methods].map(
			([text, group]) => `${text}${methods.size > 1 ? ` (${listSome(group.map(({ name }) => name))})` : ''}.`
		)
	];
}
