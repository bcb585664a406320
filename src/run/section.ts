import type { Outcome } from '../findings/finding.ts';
import { failedOutcome } from '../findings/outcome.ts';
import type { Settings } from '../options/settings.ts';
import type { Section } from '../report/report.ts';

export type Summary = NonNullable<Section['summary']>;

export const newSummary = (name: string, dir: string): Summary => ({
	name,
	dir,
	cache: 'skipped',
	cacheReason: 'the package could not be checked',
	seconds: 0
});

/** Times one package's check and applies its settings. If it cannot be checked it says so, and hides no other. */
export async function timedSection(
	summary: Summary,
	settings: Settings,
	check: () => Promise<Outcome>
): Promise<Section> {
	const started = Date.now();
	const outcome = await check().catch(failedOutcome);
	summary.seconds = Math.round((Date.now() - started) / 100) / 10;
	return {
		...outcome,
		findings: settings.apply(outcome.findings),
		summary,
		failOn: settings.options['fail-on'],
		onlyNew: settings.options['only-new']
	};
}
