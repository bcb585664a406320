import { compareFindings, severities } from '../core/finding.ts';
import type { Finding, Severity, Skip } from '../core/finding.ts';
import { plural } from '../core/words.ts';
import { rollUp } from './roll-up.ts';

export type Status = 'pass' | 'fail' | 'error';
export type CacheState = 'hit' | 'miss' | 'skipped';

export interface ReportedFinding extends Finding {
	/** Absent for findings about the workspace as a whole. */
	package?: string;
	/** For a finding that stands for many: the places of the rest, as `path:line:column`. */
	others?: string[];
}

export interface PackageSummary {
	name: string;
	dir: string;
	status: Status;
	cache: CacheState;
	cacheReason: string;
	seconds: number;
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
	packages: PackageSummary[];
	findings: ReportedFinding[];
	skipped: (Skip & { package?: string })[];
	failures: Failure[];
}

/** One package's share of a report or, without `summary`, the workspace's. */
export interface Section {
	summary?: Omit<PackageSummary, 'status'>;
	failOn: 'error' | 'warning' | 'never';
	findings: Finding[];
	skipped: Skip[];
	failure?: string;
}

function statusOf({ failOn, findings, failure }: Section): Status {
	if (failure !== undefined) return 'error';
	const blocks = ({ severity }: Finding): boolean =>
		failOn !== 'never' && severities.indexOf(severity) <= severities.indexOf(failOn);
	return findings.some(blocks) ? 'fail' : 'pass';
}

export function assembleReport(sections: Section[]): Report {
	const statuses = sections.map(statusOf);
	const owned = <Item>(itemsOf: (section: Section) => Item[]): (Item & { package?: string })[] =>
		sections.flatMap((section) =>
			itemsOf(section).map((item) => ({ ...item, package: section.summary?.name }))
		);
	return {
		version: 1,
		status: statuses.includes('error') ? 'error' : statuses.includes('fail') ? 'fail' : 'pass',
		packages: sections.flatMap(({ summary }, index) =>
			summary ? [{ ...summary, status: statuses[index]! }] : []
		),
		findings: owned(({ findings }) => rollUp(findings.toSorted(compareFindings))).sort(compareFindings),
		skipped: owned(({ skipped }) => skipped),
		failures: owned(({ failure }) => (failure === undefined ? [] : [{ message: failure }]))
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
