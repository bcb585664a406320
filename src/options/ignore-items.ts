// The items of the `ignore` setting: which findings each drops, and the notices that it may get.
import path from 'node:path';
import picomatch from 'picomatch';
import type { JsonDocument } from '../base/json.ts';
import { isUnder, normalise } from '../base/paths.ts';
import type { Finding, Ignore } from '../findings/finding.ts';
import { isRule, noRuleNotice, noticeOf, selects } from '../findings/ignores.ts';
import { matchStar } from '../project/targets.ts';
import type { SettingsFile } from './schema.ts';

export type IgnoreItem = NonNullable<SettingsFile['ignore']>[number];

export type Matcher = (file: string) => boolean;

/** A folder stands for all below it, `!` takes paths out again, and `[slug]` may be meant literally. */
export function matcher(folder: string, globs: string[]): Matcher {
	const compile = (patterns: string[]): Matcher[] =>
		patterns.map(normalise).map((pattern) => {
			const matches = picomatch([pattern, `${pattern}/**`], { dot: true });
			return (file) => isUnder(file, pattern) || matches(file);
		});
	const included = compile(globs.filter((glob) => !glob.startsWith('!')));
	const excluded = compile(globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
	return (file) => {
		const local = path.posix.relative(folder, file);
		return included.some((matches) => matches(local)) && !excluded.some((matches) => matches(local));
	};
}

/** `Card` stands for its props and members too. */
const coversName = (written: string, name: string): boolean =>
	name === written || name.startsWith(`${written}.`) || matchStar(written, name) !== undefined;

/** `exempt` holds the entries that any item exempts from the finding, since two items may each name one. */
function isExempt({ entries = [] }: Finding, own: string[], exempt: string[]): boolean {
	const among = (keys: string[]) => (names: string[]) =>
		keys.some((key) => names.some((name) => normalise(name) === normalise(key)));
	return entries.some(among(own)) && entries.every(among(exempt));
}

export interface ItemInFile {
	item: IgnoreItem;
	index: number;
	/** Of the settings file, from the root. */
	folder: string;
	document: JsonDocument;
	/** Whether the run may leave out packages that it applies to. */
	isPartial: boolean;
}

/** A notice for each item, which also holds what the item matches, and one for each rule that does not exist. */
export function itemNotices(all: ItemInFile[]): Finding[] {
	const items = all.map((each) => {
		const { paths, rules, names } = each.item;
		const inPaths = paths && matcher(each.folder, paths);
		const fits = (finding: Pick<Finding, 'rule' | 'code' | 'subject' | 'file'>): boolean =>
			(!rules || selects(rules, finding)) &&
			(!names ||
				(finding.rule.startsWith('api-') && names.some((name) => coversName(name, finding.subject)))) &&
			(!inPaths || inPaths(finding.file));
		return { ...each, fits };
	});
	const exemptFrom = (finding: Finding): string[] =>
		items.flatMap(({ item, fits }) => (item.entries && fits(finding) ? item.entries : []));

	return items.flatMap(({ item, index, folder, document, isPartial, fits }) => {
		const { rules, entries, names } = item;
		const file = path.posix.join(folder, path.basename(document.file));
		const at = (...key: (string | number)[]) =>
			({ kind: 'setting', file, point: document.locate(['ignore', index, ...key]) }) as const;
		if (rules?.length === 0) return [noRuleNotice(at('rules'), '', { rules })];
		const unknown = (rules ?? []).flatMap((rule, place) =>
			isRule(rule) ? [] : noRuleNotice(at('rules', place), rule, { rules: [] })
		);
		if (unknown.length === rules?.length) return unknown;
		const ignore: Ignore = {
			rules: names ? ['api-break'] : rules?.filter(isRule),
			isPartial,
			matches: (finding) => fits(finding) && (!entries || isExempt(finding, entries, exemptFrom(finding))),
			matchesBreak: names && !entries ? fits : undefined
		};
		return [...unknown, noticeOf({ ...at(), subject: JSON.stringify(item) }, ignore)];
	});
}
