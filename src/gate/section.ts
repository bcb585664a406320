import { Changes } from '../compare/changes.ts';
import { compareWithBase } from '../compare/known-findings.ts';
import type { BaseFindings } from '../compare/known-findings.ts';
import { explain } from '../core/errors.ts';
import type { Outcome } from '../findings/finding.ts';
import type { Settings } from '../options/settings.ts';
import type { Section } from '../report/report.ts';

type Summary = NonNullable<Section['summary']>;

export const failedOutcome = (error: unknown): Outcome => ({
	findings: [],
	skipped: [],
	failure: explain(error)
});

/** Times one package's check and applies its settings. If it cannot be checked it says so, and hides no other. */
export async function sectionFor(
	name: string,
	dir: string,
	settings: Settings,
	check: (summary: Summary) => Promise<Outcome>
): Promise<Section> {
	const started = Date.now();
	const summary: Summary = {
		name,
		dir,
		cache: 'skipped',
		cacheReason: 'the package could not be checked',
		seconds: 0
	};
	const result = await check(summary).catch(failedOutcome);
	summary.seconds = Math.round((Date.now() - started) / 100) / 10;
	return {
		...result,
		findings: settings.apply(result.findings),
		summary,
		failOn: settings.options['fail-on'],
		onlyNew: settings.options['only-new']
	};
}

/** The section with its findings marked as new or known, if there is a comparison. */
export async function compared(
	section: Section,
	changes: Changes | string | undefined,
	before?: BaseFindings
): Promise<Section> {
	if (changes === undefined) return section;
	const { findings, comparison } = await compareWithBase(section, changes, before);
	return { ...section, findings, summary: section.summary && { ...section.summary, comparison } };
}

export const joinOutcomes = (first: Outcome, second: Outcome): Outcome => ({
	findings: [...first.findings, ...second.findings],
	skipped: [...first.skipped, ...second.skipped],
	failure: [first.failure, second.failure].filter(Boolean).join('\n') || undefined
});
