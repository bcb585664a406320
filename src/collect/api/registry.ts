// A published release, fetched by the user's own npm with the user's own settings.
import fs from 'node:fs';
import path from 'node:path';
import { parse as parseIni } from 'ini';
import { parse as parseJson } from 'jsonc-parser';
import semver from 'semver';
import { withScratchFolder } from '../../base/cleanup.ts';
import { GateError, codeOf } from '../../base/errors.ts';
import { valueAt } from '../../base/json.ts';
import { run } from '../../base/process/run.ts';
import type { Exit } from '../../base/process/run.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { readText } from '../../base/text.ts';
import { firstLine, lastLines } from '../../base/words.ts';
import type { Manifest } from '../../project/manifest.ts';
import { refuseOlderCheckout } from './older-checkout.ts';
import { registryFlags } from './registry-choice.ts';
import type { Origin } from './registry-choice.ts';
import { projectFiles } from './registry-settings.ts';

export interface PublishedRequest {
	manifest: Manifest;
	/** A tag or a version. */
	spec: string;
	/** The version that is about to be published, unless a tool sets it later. */
	version: string | undefined;
	origin: Origin;
	seconds: number;
}

const flags = [
	'--ignore-scripts',
	'--json',
	// An empty cache, since npm answers from a stale copy when the registry cannot be reached.
	'--cache=cache',
	'--dry-run=false',
	'--workspaces=false',
	'--update-notifier=false',
	'--loglevel=error',
	// By default npm waits 70 s before it gives up.
	'--fetch-retries=2',
	'--fetch-retry-mintimeout=200',
	'--fetch-retry-maxtimeout=1000',
	'--fetch-timeout=60000'
];

/**
 * `min-release-age` and `before` hide recent releases from `npm pack`. Some versions of npm refuse
 * either flag while the other is set, so they are tried in turn.
 */
const withoutAgeLimit = ['--min-release-age=0', '--before=null'] as const;

/** npm reads what ends like an archive as a path. */
const looksLikeArchive = (text: string): boolean => /\.(tgz|tar|tar\.gz)$/i.test(text);

const isPackageName = (name: string): boolean => /^(@\w[\w.~-]*\/[\w.~-]+|[a-z\d][\w.~-]*)$/i.test(name);

/** Anything else that npm takes here, such as a path, a URL or a git host, would not be a published release. */
const isTagOrVersion = (spec: string): boolean =>
	/^\w[\w.+-]*$/.test(spec) &&
	!looksLikeArchive(spec) &&
	(semver.valid(spec) !== null || semver.validRange(spec) === null);

/** Calls `use` with the release's tarball. For a package that was never published, it gives the reason instead. */
export async function withPublishedTarball<Value>(
	{ manifest: { name, private: isPrivate }, spec, version, origin, seconds }: PublishedRequest,
	use: (tarball: string) => Promise<Value>
): Promise<Result<Value>> {
	if (!isTagOrVersion(spec))
		throw new GateError(`against is npm:${spec}, but "${spec}" is neither a tag nor an exact version.`);
	if (isPrivate === true) return unavailable('the package is private, so no registry has it');
	if (name === undefined || !isPackageName(name))
		throw new GateError(`against is npm:${spec}, but package.json has no name that a registry would take.`);

	return withScratchFolder(async (dir) => {
		// With a manifest of its own, npm looks for no project above the folder.
		fs.writeFileSync(path.join(dir, 'package.json'), '{}');
		const settings = [...flags, ...applyNpmrc(origin, dir), ...registryFlags(name, origin)];
		const npm: Npm = async (...args) => {
			const exit = await runNpm([...args, ...settings], dir, origin.env, seconds);
			if (exit.timedOut)
				throw new GateError(`npm was stopped after ${seconds} s of fetching ${name}@${spec}.`);
			return exit;
		};
		const listed = await lookUp(npm, name, spec);
		if (!listed.ok) return listed;
		const release = listed.value;
		refuseOlderCheckout(version, { version: release.version, source: `npm:${spec}` }, release.versions);
		return available(await use(await download(npm, `${name}@${release.version}`, dir)));
	});
}

type Npm = (...args: string[]) => Promise<Exit>;

/** `npm view` gives the version that a tag names, where `npm pack` may settle for an older one. */
async function lookUp(
	npm: Npm,
	name: string,
	spec: string
): Promise<Result<{ version: string; versions: string[] }>> {
	const exit = await npm('view', `${name}@${spec}`, 'version', 'versions');
	const noSuchRelease = new GateError(`The registry has ${name}, but no tag or version "${spec}" of it.`);
	if (exit.status === 0) {
		// npm 12 prints a list of one.
		const [printed] = [jsonOf(exit)].flat();
		const version = valueAt(printed, ['version']);
		if (typeof version !== 'string' || !semver.valid(version)) throw noSuchRelease;
		return available({ version, versions: [valueAt(printed, ['versions'])].flat().map(String) });
	}
	const { code, summary } = errorOf(exit);
	if (code === 'E404' && summary.startsWith('No match found')) throw noSuchRelease;
	// npm has more uses for this code than a registry's answer, which alone comes with the URL.
	const asked = code === 'E404' ? /\bGET (https?:\/\/\S+\/)/.exec(summary)?.[1] : undefined;
	if (!asked) throw fetchFailure(`${name}@${spec}`, exit);
	return unavailable(`${name} was never published to ${asked}, or that registry hides it from this user`);
}

/** The release is listed, so any failure is an error, a 404 too. */
async function download(npm: Npm, release: string, dir: string): Promise<string> {
	const pack = (flag: string): Promise<Exit> => npm('pack', release, '--pack-destination=.', flag);
	let exit = await pack(withoutAgeLimit[0]);
	if (exit.status !== 0 && [undefined, 'ETARGET'].includes(errorOf(exit).code))
		exit = await pack(withoutAgeLimit[1]);
	const tarball = fs.readdirSync(dir).find((file) => file.endsWith('.tgz'));
	if (exit.status !== 0 || !tarball) throw fetchFailure(release, exit);
	return path.join(dir, tarball);
}

function fetchFailure(wanted: string, exit: Exit): GateError {
	const { code, summary } = errorOf(exit);
	return new GateError(`npm could not fetch ${wanted}${code ? ` (${code})` : ''}: ${summary}`);
}

/** Joins the project's .npmrc files where npm runs, and gives the flags that keep their meaning there. */
function applyNpmrc(origin: Origin, scratch: string): string[] {
	// A package's own file must not hide the registry and token at the workspace's root. The nearer line wins.
	const files = projectFiles('.npmrc', origin)
		.toReversed()
		.map((file) => ({ file, text: readText(file) }));
	const joined = files.map(({ text }) => text).join('\n');
	fs.writeFileSync(path.join(scratch, '.npmrc'), joined, { mode: 0o600 });
	const nearest = files.findLast(({ text }) => 'cafile' in parseIni(text));
	if (!nearest) return [];
	const cafile: unknown = parseIni(nearest.text).cafile;
	const isPlainPath = typeof cafile === 'string' && /^[^~$]/.test(cafile);
	return isPlainPath ? [`--cafile=${path.resolve(path.dirname(nearest.file), cafile)}`] : [];
}

async function runNpm(args: string[], cwd: string, env: NodeJS.ProcessEnv, seconds: number): Promise<Exit> {
	// On Windows npm is a batch file, which only the system's shell can start.
	const line = `npm ${args.map((each) => `"${each}"`).join(' ')}`;
	try {
		return await run(process.platform === 'win32' ? line : ['npm', ...args], { cwd, env, seconds });
	} catch (error) {
		if (codeOf(error) !== 'ENOENT') throw error;
		throw new GateError('npm is not on the path, and `npm:` needs it. Give against a .tgz file instead.', {
			cause: error
		});
	}
}

/** npm prints its answer or its error as JSON among the lines of its log. */
function jsonOf({ output }: Exit): unknown {
	const json = output.replace(/^npm .*$/gm, '');
	return parseJson(json.slice(Math.max(0, json.search(/^[{[]$/m))));
}

function errorOf(exit: Exit): { code?: string; summary: string } {
	const [code, summary] = ['code', 'summary'].map((key) => valueAt(jsonOf(exit), ['error', key]));
	const text = typeof summary === 'string' ? firstLine(summary) : lastLines(exit.output, 10);
	return {
		code: typeof code === 'string' ? code : undefined,
		summary: withoutCredentials(text) || `it ended with ${exit.status}`
	};
}

/** npm hides a URL's password, but not its user name or its query, and either may be a token. */
const withoutCredentials = (text: string): string =>
	text.replace(/(https?:\/\/)(?:[^\s/]*@)?([^\s?]*)\S*/gi, '$1$2');
