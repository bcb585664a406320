// Comments and items of `ignore`. Each travels among the findings as the notice that it would get if it silenced
// nothing, so the cache and the base keep comments as they keep findings. The report decides which notices stay.
import { groupBy } from '../base/lists.ts';
import { suggestion } from '../base/words.ts';
import { collected } from '../collect/collector.ts';
import type { CommentedSource } from '../collect/ignores/comments.ts';
import type { UnusedIgnore } from '../collect/ignores/evidence.ts';
import { judge, rules } from '../rules/judge.ts';
import type { Finding, Ignore } from './finding.ts';
import { atSources } from './outcome.ts';

/** `rule` of `rule/code`. */
export const ruleIdOf = (selector: string): string => selector.split('/')[0]!;

export const isRule = (selector: string): boolean => rules.has(ruleIdOf(selector));

export const selects = (selectors: string[], { rule, code }: Pick<Finding, 'rule' | 'code'>): boolean =>
	selectors.includes(rule) || selectors.includes(`${rule}/${code}`);

export const nearestRule = (selector: string): string => suggestion(ruleIdOf(selector), [...rules.keys()]);

export function noticeOf(unused: UnusedIgnore, ignore: Ignore): Finding {
	return { ...atSources(judge({ unusedIgnores: collected([unused]) })).findings[0]!, ignore };
}

/** `selector` is empty where none is named. */
export const noRuleNotice = (
	place: Omit<UnusedIgnore, 'subject'>,
	selector: string,
	ignore: Ignore
): Finding =>
	noticeOf({ ...place, subject: selector, unknown: { suggestion: nearestRule(selector) } }, ignore);

/** The built-in loader runs these rules too, but only the app renders the examples and loads modules as Vite does. */
const findsMoreInApp = /^(ssr-|import-name-missing)/;

/** One for each rule that a comment names. Of the words that are no rule only the first counts: the rest may be a reason. */
export function commentNotices(
	{ comments, isEditable }: CommentedSource,
	file: string,
	hasApp: boolean
): Finding[] {
	return comments.flatMap(({ point, rules: named, line }) => {
		const place = { kind: 'comment', file, point } as const;
		const unknown = named.length === 0 ? '' : named.find((each) => !isRule(each));
		return [
			...[...new Set(named.filter(isRule))].map((subject) =>
				noticeOf(
					{ ...place, subject },
					{ line, isQuiet: !isEditable || (!hasApp && findsMoreInApp.test(subject)), rules: [subject] }
				)
			),
			...(unknown === undefined
				? []
				: [noRuleNotice(place, unknown, { line, isQuiet: !isEditable, rules: [] })])
		];
	});
}

/** Whether it stands for a comment or an item that is known to need no notice. */
export const needsNoNotice = ({ ignore }: Finding): boolean =>
	ignore !== undefined && (ignore.isQuiet === true || (ignore.dropped?.length ?? 0) > 0);

/** The findings that no comment or item drops, and a notice for each of those, with what it dropped. */
export function applyIgnores(findings: Finding[], items: Finding[]): Finding[] {
	const fresh = (notice: Finding): Finding => ({ ...notice, ignore: { ...notice.ignore!, dropped: [] } });
	const comments = findings.filter(({ ignore }) => ignore).map(fresh);
	const settings = items.map(fresh);
	const byLine = groupBy(comments, ({ file, ignore }) => `${file}\0${ignore!.line}`);
	const commentsFor = (finding: Finding, { file, line }: Pick<Finding, 'file' | 'line'>): Finding[] =>
		(byLine.get(`${file}\0${line}`) ?? []).filter(({ ignore }) => selects(ignore!.rules!, finding));
	const drop = (finding: Finding, by: Finding[]): boolean => {
		for (const { ignore } of by) ignore!.dropped!.push(finding);
		return by.length > 0;
	};
	const itemsFor = (finding: Finding): Finding[] =>
		settings.filter(({ ignore }) => ignore!.matches?.(finding));

	const kept = findings
		.filter((each) => !each.ignore && !drop(each, [...commentsFor(each, each), ...itemsFor(each)]))
		.map((finding) => {
			// One finding's edits may reach other lines, and `--fix` leaves a silenced one alone.
			const edits = finding.edits?.filter((edit) => commentsFor(finding, edit).length === 0);
			return { ...finding, edits: edits?.length ? edits : undefined };
		});
	for (const notice of comments)
		if (!needsNoNotice(notice) && drop(notice, itemsFor(notice))) notice.ignore!.isQuiet = true;
	return [...kept, ...comments, ...settings];
}
