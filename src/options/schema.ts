import * as v from 'valibot';
import type { Host } from '../base/process/bundle.ts';
import { bumps } from '../collect/api/evidence.ts';
import { appModes } from '../collect/collector.ts';
import type { SizeLimit } from '../collect/size/limits.ts';
import { formatNames } from '../report/formats.ts';
import { severities } from '../rules/rule.ts';
import { againstPattern } from './against.ts';

type Described<Schema extends v.GenericSchema> = v.SchemaWithPipe<
	readonly [Schema, v.DescriptionAction<v.InferOutput<Schema>, string>]
>;

const described = <Schema extends v.GenericSchema>(schema: Schema, text: string): Described<Schema> =>
	v.pipe(schema, v.description(text));
const text = v.pipe(v.string(), v.nonEmpty('must not be empty'));
const globs = v.array(text);

/** Every option under its one name: the flag, the action input and the key in svelte-gate.json. */
export const optionSchemas = {
	build: described(text, 'A shell command that packages the library, or `none`. Detected by default.'),
	'publish-dir': described(
		text,
		'The folder of the package in which the build assembles what is published. Detected by default.'
	),
	'pack-dir': described(text, 'A folder to which each checked tarball is written, if the run passes.'),
	'fail-on': described(
		v.picklist(['error', 'warning', 'never']),
		'The lowest severity that fails the run: `error` (default), `warning` or `never`.'
	),
	dirty: described(
		v.picklist(['fail', 'warn', 'ignore']),
		'What uncommitted changes mean: `fail` (default in the action), `warn` (default in the CLI) or `ignore`.'
	),
	cache: described(
		v.union([v.boolean(), v.literal('restore-only')]),
		'Whether results are cached: `true` (default), `false` or `restore-only`.'
	),
	force: described(v.boolean(), 'Rebuild even if the cache has a valid entry.'),
	'cache-config': described(
		v.string(),
		'Any text that the build depends on. It is hashed into the cache key. The runner prints inputs, so keep what is private in a secret.'
	),
	timeout: described(
		v.pipe(v.number(), v.minValue(1, 'must be 1 or more'), v.maxValue(86_400, 'must be 86400 or less')),
		'Seconds that any one step of project code may take. 600 by default.'
	),
	base: described(text, 'The ref to compare with. The action finds it from the event.'),
	'only-new': described(v.boolean(), 'Fail only on findings that the base does not have.'),
	against: described(
		v.pipe(
			v.string(),
			v.regex(againstPattern, 'must be the path of a .tgz file, npm:<tag or version>, base or none')
		),
		"The release whose public API must be kept: a `.tgz` file, `npm:<tag or version>`, `base` or `none`. By default the base's cache entry is compared if it is there, and nothing fails."
	),
	release: described(
		v.picklist(bumps),
		'The intended bump, where neither the version nor a changeset says it: `major`, `minor` or `patch`.'
	),
	typecheck: described(v.boolean(), "Also run the project's svelte-check, and merge its findings."),
	app: described(
		v.picklist(appModes),
		"How far the package is tried in a real app: `auto` (default) goes as far as the project's Vite and the machine's browser allow; `server` and `browser` end in status `error` if they cannot run; `off` uses the built-in loader."
	),
	examples: described(
		v.union([text, v.pipe(globs, v.nonEmpty('must not be empty'))]),
		'Globs of the files that show the library in use, one a line and relative to the package, or `none`. Detected by default.'
	),
	size: described(v.boolean(), 'Measure what each export costs an app, minified and gzipped.'),
	format: described(
		v.picklist([...formatNames, 'html']),
		`What is printed: ${formatNames.map((name) => `\`${name}\``).join(', ')}; for the migration, \`text\`, \`json\`, \`markdown\` or \`html\`. The default is \`text\`.`
	),
	'cache-dir': described(text, "The cache's folder. By default `svelte-gate` in the user's cache folder."),
	watch: described(v.boolean(), 'Check again whenever a file changes.'),
	fix: described(v.boolean(), 'Apply the safe edits to the source, then check again.'),
	patch: described(
		text,
		"Where to write the findings' edits, or the migration's automatic conversions, as a patch for `git apply`."
	),
	mode: described(
		v.picklist(['check', 'migration', 'packages']),
		'`check` (default) runs the gate; `migration` reports on the move to Svelte 5; `packages` only lists the packages, for a job matrix.'
	),
	comment: described(v.boolean(), 'Keep one comment with the result on the pull request.'),
	suggest: described(
		v.boolean(),
		"Post the findings' edits on the pull request, as one review with suggestions."
	),
	'sarif-file': described(text, 'Where to write the findings as SARIF, for code scanning.'),
	packages: described(
		globs,
		'Package folders or tarballs, one a line. By default the package here, or every publishable Svelte package of the workspace.'
	)
};

export type OptionName = keyof typeof optionSchemas;
export const cliOnly: OptionName[] = ['format', 'cache-dir', 'fix', 'patch', 'watch'];
export const actionOnly: OptionName[] = ['mode', 'packages', 'comment', 'suggest', 'sarif-file'];

/** What the user said in one place: flags, inputs or one settings file. */
export type GivenOptions = { [Name in OptionName]?: v.InferOutput<(typeof optionSchemas)[Name]> };

const defaults = {
	'fail-on': 'error',
	cache: true,
	force: false,
	'only-new': false,
	typecheck: false,
	app: 'auto',
	size: false,
	mode: 'check',
	comment: false,
	suggest: false,
	timeout: 600,
	format: 'text'
} satisfies GivenOptions;

export type Options = GivenOptions &
	Required<Pick<GivenOptions, keyof typeof defaults | 'dirty'>> & { sizeLimits: SizeLimit[] };

export function defaultOptions(host: Host): Options {
	return { ...defaults, dirty: host === 'action' ? 'fail' : 'warn', sizeLimits: [] };
}

export const settingsSchema = v.partial(
	v.strictObject({
		$schema: v.string(),
		rules: described(
			v.record(v.string(), v.picklist([...severities, 'off'])),
			'Severities by rule id, or by `rule/code` for one code of the compiler, TypeScript or publint.'
		),
		ignore: described(
			v.array(v.partial(v.strictObject({ paths: globs, entries: globs, names: globs, rules: globs }))),
			'Drops the findings that match all that an item gives: `paths` relative to this file, `entries` (keys of `exports`), `names` of API breaks, and `rules`.'
		),
		'allow-dirty': described(
			globs,
			'Globs of paths that may differ from the commit before the build, relative to this file.'
		),
		'size-limits': described(
			v.record(v.string(), v.string()),
			'The most that an export may cost, such as `5 kB`, by its name or a glob: gzipped JS and CSS together. The most specific wins. Implies `size`.'
		),
		// Source is edited only when the command line says so.
		...v.omit(v.object(optionSchemas), ['fix']).entries
	})
);

export type SettingsFile = v.InferOutput<typeof settingsSchema>;
