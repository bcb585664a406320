// The changes of the public API, for people.
import { groupBy } from '../../base/lists.ts';
import { plural, shorten } from '../../base/words.ts';
import { bumps, largestBump } from '../../collect/api/evidence.ts';
import type { ApiChange, ApiComparison, Bump } from '../../collect/api/evidence.ts';
import { code, fileLink, fitting, prose } from '../markdown-text.ts';
import type { BlobUrl } from '../markdown-text.ts';
import { printable } from '../plain.ts';
import type { Report } from '../report.ts';
import { headingOf, headings } from './facts.ts';
import { groupsOf, listItems } from './groups.ts';

/** For each package. The terminal's report is short, and the other formats have the rest. */
const mostTextItems = 5;
/** In one line of Markdown. */
const mostNames = 30;

/** The packages whose API changed, those that need most first. */
export function changedApis({ packages }: Report): (ApiComparison & { name: string })[] {
	return packages
		.flatMap(({ name, api }) => (api?.changes.length ? [{ ...api, name }] : []))
		.sort((a, b) => bumps.indexOf(a.needs) - bumps.indexOf(b.needs));
}

/** Undefined if nothing was compared, or if what could not be checked may need more. */
export function neededBump({ status, packages }: Report): Bump | undefined {
	const needed = packages.flatMap(({ api }) => api?.needs ?? []);
	return status === 'error' || needed.length === 0 ? undefined : largestBump(needed);
}

export const shortLabel = (against: string): string =>
	/^[\da-f]{40,}$/.test(against) ? against.slice(0, 7) : shorten(against, 100);

/** The section within `bytes`. Empty if nothing changed. */
export function apiMarkdown(report: Report, bytes: number, blobUrl: BlobUrl): string[] {
	const apis = changedApis(report);
	if (apis.length === 0) return [];
	// Each change brings the headings that precede it, so that a cut leaves none dangling.
	const render = (text: string): string => prose(shorten(text, 2000));
	const link = ({ file, line }: ApiChange): string => ` (${fileLink(file, line, blobUrl)})`;
	const items = apis.flatMap(({ name, against, needs, changes }) =>
		[...groupBy(groupsOf(changes, mostNames), ({ heading }) => heading)]
			.flatMap(([title, groups]) =>
				groups
					.flatMap((group) => listItems(group, mostNames, render, link))
					.map((item, index) => (index === 0 ? `\n#### ${title}\n\n${item}` : item))
			)
			.map((item, index) =>
				index === 0
					? `\nCompared with ${code(shortLabel(against))}, ${code(name)} needs a **${needs}** release.\n${item}`
					: item
			)
	);
	const shown = fitting(items, bytes - 200);
	const cut = items.length - shown.length;
	const more = cut
		? ['', `_${plural(cut, 'more change')} did not fit here. The JSON report lists everything._`]
		: [];
	return ['### Public API', ...shown, ...more];
}

export function apiText(report: Report): string[] {
	return changedApis(report).flatMap(({ name, against, needs, changes }) => {
		const counts = headings.flatMap((title) => {
			const { length } = changes.filter((change) => headingOf(change) === title);
			return length > 0 ? [`${length} ${title.toLowerCase()}`] : [];
		});
		// A break that is a finding has been shown as one.
		const reported = new Set(
			report.findings
				.filter((each) => each.rule === 'api-break' && each.package === name)
				.map(({ message }) => message)
		);
		const rest = changes.filter(({ message }) => !reported.has(message));
		return [
			`Public API of ${name}: needs a ${needs} release, compared with ${shortLabel(against)} (${counts.join(', ')})`,
			...rest
				.slice(0, mostTextItems)
				.map((change) => `  ${headingOf(change)}: ${shorten(change.message, 300)}`),
			...(rest.length > mostTextItems
				? [`  … and ${rest.length - mostTextItems} more; see the Markdown or JSON report.`]
				: [])
		].map(printable);
	});
}
