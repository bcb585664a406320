import path from 'node:path';
import { stripComments } from 'jsonc-parser';
import picomatch from 'picomatch';
import * as v from 'valibot';
import { JsonDocument, isRecord, printPath } from '../base/json.ts';
import type { JsonPath } from '../base/json.ts';
import { ancestors, contains, isFile, isUnder, normalise, relativePath } from '../base/paths.ts';
import type { Host } from '../base/process/bundle.ts';
import { readText } from '../base/text.ts';
import { suggestion } from '../base/words.ts';
import type { Finding } from '../findings/finding.ts';
import { mergeFindings } from '../findings/merge.ts';
import { rules as allRules } from '../rules/judge.ts';
import { parseAgainst } from './against.ts';
import { whatIsWrong, interpret } from './given.ts';
import { defaultOptions, optionSchemas, settingsSchema } from './schema.ts';
import type { GivenOptions, OptionName, Options, SettingsFile } from './schema.ts';

/** The options and settings that hold for one folder. Paths given to it are relative to `root`. */
export class Settings {
	readonly options: Options;
	/** Each svelte-gate.json from the root down to the folder. Nearer ones win. */
	private readonly layers: { folder: string; values: SettingsFile }[];
	private readonly ignoreRules: { matches: Matcher; rules?: string[] }[];
	private readonly mayBeDirty: Matcher[];

	constructor(root: string, dir: string, host: Host, given: GivenOptions) {
		this.layers = (contains(root, dir) ? ancestors(dir, root).reverse() : [dir])
			.map((folder) => path.join(folder, 'svelte-gate.json'))
			.filter(isFile)
			.map((file) => ({ folder: relativePath(root, path.dirname(file)), values: readSettings(file) }));
		this.options = [...this.layers.map(({ values }) => values), given].reduce<Options>(
			(options, layer) => ({ ...options, ...layer }),
			defaultOptions(host)
		);
		this.ignoreRules = this.layers.flatMap(({ folder, values }) =>
			(values.ignore ?? []).map(({ paths, rules }) => ({ matches: matcher(folder, paths), rules }))
		);
		this.mayBeDirty = this.layers.map(({ folder, values }) => matcher(folder, values['allow-dirty'] ?? []));
	}

	allowsDirty(file: string): boolean {
		return this.mayBeDirty.some((matches) => matches(file));
	}

	/** What the settings say about findings, for the cache key. */
	get ruleSettings(): unknown {
		return this.layers.map(({ folder, values }) => [folder, values.rules, values.ignore]);
	}

	/** Whether a file is ignored for every rule. */
	ignores(file: string): boolean {
		return this.ignoreRules.some(({ matches, rules }) => !rules && matches(file));
	}

	/** The findings with the project's severities, less those it ignores. Only what is left is merged. */
	apply(findings: Finding[]): Finding[] {
		const levels = new Map(this.layers.flatMap(({ values }) => Object.entries(values.rules ?? {})));
		const kept = findings.flatMap((finding) => {
			const coded = `${finding.rule}/${finding.code}`;
			const severity = levels.get(coded) ?? levels.get(finding.rule) ?? finding.severity;
			const ignored = this.ignoreRules.some(
				({ matches, rules }) =>
					(!rules || rules.includes(finding.rule) || rules.includes(coded)) && matches(finding.file)
			);
			return ignored || severity === 'off' ? [] : [{ ...finding, severity }];
		});
		return mergeFindings(kept);
	}
}

type Matcher = (file: string) => boolean;

/** A folder stands for all below it, `!` takes paths out again, and `[slug]` may be meant literally. */
function matcher(folder: string, globs: string[]): Matcher {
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

function readSettings(file: string): SettingsFile {
	if (stripComments(readText(file)).trim() === '') return {};
	const document = new JsonDocument(file, 'relaxed');
	if (!isRecord(document.value)) throw document.errorAt([], 'the file must hold a JSON object.');
	const result = v.safeParse(settingsSchema, withPlainKeywords(document.value));
	if (!result.success) {
		const [issue] = result.issues;
		const keys = (issue.path ?? []).map(({ key }) => key as string | number);
		throw document.errorAt(keys, describeIssue(issue, keys));
	}

	const values = result.output;
	const selectors: [string, JsonPath][] = [
		...Object.keys(values.rules ?? {}).map((id): [string, JsonPath] => [id, ['rules', id]]),
		...(values.ignore ?? []).flatMap(({ rules = [] }, entry) =>
			rules.map((id, index): [string, JsonPath] => [id, ['ignore', entry, 'rules', index]])
		)
	];
	for (const [selector, at] of selectors) {
		const [id = ''] = selector.split('/');
		if (allRules.has(id)) continue;
		throw document.errorAt(at, `there is no rule "${id}".${suggestion(id, [...allRules.keys()])}`);
	}

	const resolve = (value: string): string => path.resolve(path.dirname(file), normalise(value));
	for (const name of ['cache-dir', 'pack-dir', 'sarif-file', 'patch'] as const)
		if (values[name]) values[name] = resolve(values[name]);
	if (values.against && parseAgainst(values.against, path.dirname(file)).kind === 'tarball')
		values.against = resolve(values.against);
	if (values.packages) values.packages = values.packages.map(resolve);
	return values;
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
		const known = keys.length === 1 ? Object.keys(settingsSchema.entries) : ['paths', 'rules'];
		return `there is no setting "${name}".${suggestion(String(keys.at(-1)), known)}`;
	}
	return issue.input === undefined ? `${name} is missing.` : `${name} ${whatIsWrong(issue)}.`;
}
