import path from 'node:path';
import { stripComments } from 'jsonc-parser';
import * as v from 'valibot';
import { JsonDocument, isRecord, printPath } from '../base/json.ts';
import type { JsonPath } from '../base/json.ts';
import { ancestors, contains, isFile, isUnder, normalise, relativePath } from '../base/paths.ts';
import type { Host } from '../base/process/bundle.ts';
import { readText } from '../base/text.ts';
import { suggestion } from '../base/words.ts';
import type { Finding, Ignore } from '../findings/finding.ts';
import { applyIgnores, isRule, nearestRule, ruleIdOf } from '../findings/ignores.ts';
import { mergeFindings } from '../findings/merge.ts';
import { isTarball } from '../project/discover.ts';
import { parseAgainst } from './against.ts';
import { whatIsWrong, interpret } from './given.ts';
import { itemNotices, matcher } from './ignore-items.ts';
import type { ItemInFile, Matcher } from './ignore-items.ts';
import { defaultOptions, optionSchemas, settingsSchema } from './schema.ts';
import type { GivenOptions, OptionName, Options, SettingsFile } from './schema.ts';
import { readSizeLimits } from './size-limits.ts';
import type { WrittenLimit } from './size-limits.ts';

type Level = NonNullable<SettingsFile['rules']>[string];

interface ReadSettings {
	values: SettingsFile;
	document?: JsonDocument;
	limits?: WrittenLimit[];
}

/** The options and settings that hold for one folder. Paths given to it are relative to `root`. */
export class Settings {
	readonly options: Options;
	/** Those of every file, with its folder and its path from the root. */
	readonly writtenLimits: (WrittenLimit & { dir: string; file: string })[];
	/** Each svelte-gate.json from the root down to the folder. Nearer ones win. */
	private readonly layers: (ReadSettings & { folder: string })[];
	private readonly items: ItemInFile[];
	private readonly whollyIgnored: Matcher[];
	private readonly mayBeDirty: Matcher[];

	constructor(root: string, dir: string, host: Host, given: GivenOptions) {
		this.layers = (contains(root, dir) ? ancestors(dir, root).reverse() : [dir])
			.map((folder) => path.join(folder, 'svelte-gate.json'))
			.filter(isFile)
			.map((file) => ({ folder: relativePath(root, path.dirname(file)), ...readSettings(file) }));
		const options = [...this.layers.map(({ values }) => values), given].reduce<Options>(
			(earlier, layer) => ({ ...earlier, ...layer }),
			defaultOptions(host)
		);
		this.writtenLimits = this.layers.flatMap(({ folder, limits = [] }) =>
			limits.map((limit) => ({
				...limit,
				dir: path.resolve(root, folder),
				file: path.posix.join(folder, 'svelte-gate.json')
			}))
		);
		const nearest = new Map(this.writtenLimits.map(({ pattern, bytes }) => [pattern, { pattern, bytes }]));
		const sizeLimits = [...nearest.values()];
		this.options = { ...options, sizeLimits, size: options.size || sizeLimits.length > 0 };
		const own = relativePath(root, dir);
		// Where several packages are named, the root is only the place that the run started from.
		const isWhole = (folder: string): boolean =>
			folder === own && (own !== '.' || (given.packages?.length ?? 1) === 1);
		this.items = this.layers.flatMap(({ folder, values, document }) =>
			(values.ignore ?? []).map((item, index) => {
				const isInside =
					own !== '.' &&
					item.paths?.every(
						(glob) => glob.startsWith('!') || isUnder(path.posix.join(folder, normalise(glob)), own)
					);
				// The paths of a tarball's findings are not those of the sources.
				const isPartial = !(isWhole(folder) || isInside) || (this.options.packages ?? []).some(isTarball);
				return { item, index, folder, document: document!, isPartial };
			})
		);
		this.whollyIgnored = this.items.flatMap(({ folder, item: { paths, ...rest } }) =>
			paths && Object.keys(rest).length === 0 ? matcher(folder, paths) : []
		);
		this.mayBeDirty = this.layers.map(({ folder, values }) => matcher(folder, values['allow-dirty'] ?? []));
	}

	allowsDirty(file: string): boolean {
		return this.mayBeDirty.some((matches) => matches(file));
	}

	/** Whether a file is ignored for every rule. */
	ignores(file: string): boolean {
		return this.whollyIgnored.some((matches) => matches(file));
	}

	/** What `rules` sets for a rule's findings with this code, if anything. */
	levelOf(rule: string, code: string | undefined): Level | undefined {
		const nearest = (selector: string): Level | undefined =>
			this.layers.map(({ values }) => values.rules?.[selector]).findLast(Boolean);
		return nearest(`${rule}/${code}`) ?? nearest(rule);
	}

	/**
	 * The findings with the project's severities, less those that its comments and `ignore` drop. Only what is left is merged.
	 * Each comment and item is among them as a notice, until `assembleReport` has seen the whole run.
	 */
	apply(findings: Finding[]): Finding[] {
		const kept = applyIgnores(findings, itemNotices(this.items)).flatMap((finding): Finding[] => {
			const { rule, code, ignore } = finding;
			const severity = this.levelOf(rule, code) ?? finding.severity;
			if (ignore && (severity === 'off' || this.isNotAskedFor(ignore)))
				return [{ ...finding, ignore: { ...ignore, isQuiet: true } }];
			return severity === 'off' ? [] : [{ ...finding, severity }];
		});
		return mergeFindings(kept);
	}

	/** Whether it names a rule that finds nothing without an option, which this run lacks. */
	private isNotAskedFor({ rules = [] }: Ignore): boolean {
		const { typecheck, against } = this.options;
		return rules
			.map(ruleIdOf)
			.some((id) => (id === 'typecheck' ? !typecheck : id.startsWith('api-') && !against));
	}
}

function readSettings(file: string): ReadSettings {
	if (stripComments(readText(file)).trim() === '') return { values: {} };
	const document = new JsonDocument(file, 'relaxed');
	if (!isRecord(document.value)) throw document.errorAt([], 'the file must hold a JSON object.');
	const { 'size-limits': written = {} } = document.value;
	if (!isRecord(written))
		throw document.errorAt(['size-limits'], 'size-limits must be an object, such as { "Button": "5 kB" }.');
	const limits = readSizeLimits(document, written);
	const result = v.safeParse(settingsSchema, withPlainKeywords(document.value));
	if (!result.success) {
		const [issue] = result.issues;
		const keys = (issue.path ?? []).map(({ key }) => key as string | number);
		throw document.errorAt(keys, describeIssue(issue, keys));
	}

	const values = result.output;
	const unknown = Object.keys(values.rules ?? {}).find((selector) => !isRule(selector));
	if (unknown !== undefined)
		throw document.errorAt(
			['rules', unknown],
			`there is no rule "${ruleIdOf(unknown)}".${nearestRule(unknown)}`
		);
	const empty = values.ignore?.findIndex((item) => Object.keys(item).length === 0) ?? -1;
	if (empty >= 0)
		throw document.errorAt(
			['ignore', empty],
			`ignore[${empty}] would drop every finding. Give it paths, entries, names or rules.`
		);

	const resolve = (value: string): string => path.resolve(path.dirname(file), normalise(value));
	for (const name of ['cache-dir', 'pack-dir', 'sarif-file', 'patch'] as const)
		if (values[name]) values[name] = resolve(values[name]);
	if (values.against && parseAgainst(values.against, path.dirname(file)).kind === 'tarball')
		values.against = resolve(values.against);
	if (values.packages) values.packages = values.packages.map(resolve);
	return { values, document, limits };
}

/** A keyword's letter case and the spaces around it matter as little as in a flag. */
function withPlainKeywords(values: Record<string, unknown>): Record<string, unknown> {
	const mapValues = (
		record: Record<string, unknown>,
		change: (value: unknown, key: string) => unknown
	): Record<string, unknown> =>
		Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
	return mapValues(values, (value, key) => {
		if (key === 'rules' && isRecord(value))
			return mapValues(value, (level) => (typeof level === 'string' ? level.trim().toLowerCase() : level));
		const name = key as OptionName;
		const isKeyword =
			Object.hasOwn(optionSchemas, key) && /^(boolean|union|picklist)$/.test(optionSchemas[name].type);
		if (typeof value !== 'string') return value;
		return isKeyword || name === 'against'
			? interpret(name, value.trim())
			: name === 'build'
				? value.trim()
				: value;
	});
}

function describeIssue(issue: v.BaseIssue<unknown>, keys: JsonPath): string {
	const name = printPath(keys);
	if (issue.expected === 'never') {
		if (name === 'fix') return 'fix is no setting, so that a plain check never edits the source. Give --fix.';
		const known =
			keys.length === 1 ? Object.keys(settingsSchema.entries) : ['paths', 'entries', 'names', 'rules'];
		return `there is no setting "${name}".${suggestion(String(keys.at(-1)), known)}`;
	}
	return issue.input === undefined ? `${name} is missing.` : `${name} ${whatIsWrong(issue)}.`;
}
