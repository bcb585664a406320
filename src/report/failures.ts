import type { Report } from './report.ts';

/** The report of a run that failed after the check, with all that the check found. */
export function withFailures(report: Report, messages: string[]): Report {
	if (messages.length === 0) return report;
	const failures = [...report.failures, ...messages.map((message) => ({ message }))];
	return { ...report, status: 'error', passedBecause: undefined, failures };
}
