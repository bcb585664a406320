import { rules } from '../../src/rules/judge.ts';

/** A library's trials, as one count for each rule and severity. It counts as a break if any of its findings broke a consumer. */
export const tally = (trials) =>
	[...Map.groupBy(trials, ({ severity, rule }) => `${severity} ${rule}`).values()].map((same) => ({
		rule: same[0].rule,
		severity: same[0].severity,
		exempt: Boolean(rules.get(same[0].rule)!.exempt),
		broke: same.some(({ broke }) => broke)
	}));

const severities = ['error', 'warning'];

export function libraryTable(results) {
	const label = ({ rule, broke, exempt }) => `${broke ? `**${rule}**` : rule}${exempt ? ' (exempt)' : ''}`;
	const rows = results.map(({ library, counts }) => [
		library,
		...severities.map((wanted) =>
			counts
				.filter(({ severity }) => severity === wanted)
				.map(label)
				.join(', ')
		)
	]);
	return [['Library', 'Errors', 'Warnings'], ...rows];
}

function rate(counts) {
	if (counts.length === 0) return 'none';
	const broken = counts.filter(({ broke }) => broke).length;
	return `${broken} of ${counts.length} (${Math.round((100 * broken) / counts.length)}%)`;
}

export function rateTable(results) {
	const all = results.flatMap(({ counts }) => counts);
	const row = (title, counts) => [
		title,
		...severities.map((wanted) => rate(counts.filter(({ severity }) => severity === wanted)))
	];
	const [exempt, witnessed] = [true, false].map((wanted) => all.filter((count) => count.exempt === wanted));
	return [
		['Broke a consumer', 'Errors', 'Warnings'],
		row('Rules with a witness', witnessed),
		row('Exempt rules', exempt),
		row('All', all)
	];
}
