// A published release, fetched by the user's own npm with the user's own settings.
import fs from 'node:fs';
import path from 'node:path';
import { parse as parseIni } from 'ini';
import { parse as parseJson } from 'jsonc-parser';
import semver from 'semver';
import { withScratchFolder } from '../core/cleanup.ts';
import { GateError, codeOf } from '../core/errors.ts';
import { valueAt } from '../core/json.ts';
import { ancestors, isFile } from '../core/paths.ts';
import { run } from '../core/process.ts';
import type { Exit } from '../core/process.ts';
import { readText } from '../core/text.ts';
import { firstLine, lastLines } from '../core/words.ts';
import type { Manifest } from '../project/manifest.ts';
import { registryFlags } from './registry-choice.ts';
import type { Origin } from './registry-choice.ts';

export interface PublishedRequest {
	manifest: Manifest;
	/** A tag or a version. */
	spec: string;
	origin: Origin;
	seconds: number;
}

const flags = [
	'--ignore-scripts',
	'--json',
	// An empty cache, since npm answers from a stale copy when the registry cannot be reached.
	'--cache=cache',
	'--pack-destination=.',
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

/** npm reads what ends like an archive as a path. */
const looksLikeArchive = (text: string): boolean => /\.(tgz|tar|tar\.gz)$/i.test(text);

const isPackageName = (name: string): boolean => /^(@\w[\w.~-]*\/[\w.~-]+|[a-z\d][\w.~-]*)$/i.test(name);

/** Anything else that npm takes here, such as a path, a URL or a git host, would not be a published release. */
const isTagOrVersion = (spec: string): boolean =>
	/^\w[\w.+-]*$/.test(spec) &&
	!looksLikeArchive(spec) &&
	(semver.valid(spec) !== null || semver.validRange(spec) === null);

/** Hands `use` the release's tarball. For a package that was never published, it gives the reason instead. */
export async function withPublishedTarball<Result>(
	{ manifest: { name, private: isPrivate }, spec, origin, seconds }: PublishedRequest,
	use: (tarball: string) => Promise<Result>
): Promise<Result | string> {
	if (!isTagOrVersion(spec))
		throw new GateError(`against is npm:${spec}, but "${spec}" is neither a tag nor an exact version.`);
	if (isPrivate === true) return 'the package is private, so no registry has it';
	if (name === undefined || !isPackageName(name))
		throw new GateError(`against is npm:${spec}, but package.json has no name that a registry would take.`);

	const wanted = `${name}@${spec}`;
	return withScratchFolder(async (dir) => {
		// With a manifest of its own, npm looks for no project above the folder.
		fs.writeFileSync(path.join(dir, 'package.json'), '{}');
		const args = ['pack', wanted, ...flags, ...applyNpmrc(origin, dir), ...registryFlags(name, origin)];
		const exit = await runNpm(args, dir, origin.env, seconds);
		if (exit.timedOut) throw new GateError(`npm was stopped after ${seconds} s of fetching ${wanted}.`);
		const tarball = fs.readdirSync(dir).find((file) => file.endsWith('.tgz'));
		if (exit.status === 0 && tarball) return use(path.join(dir, tarball));

		const { code, summary } = complaintOf(exit);
		// A release that is listed but whose tarball is missing was published all the same.
		if (code === 'E404' && !/\.tgz\b/.test(summary))
			return `${name} was never published, or the registry hides it from this user`;
		if (code === 'ETARGET')
			throw new GateError(`The registry has ${name}, but no tag or version "${spec}" of it.`);
		throw new GateError(`npm could not fetch ${wanted}${code ? ` (${code})` : ''}: ${summary}`);
	});
}

/** Joins the project's .npmrc files where npm runs, and gives the flags that keep their meaning there. */
function applyNpmrc({ dir, root }: Origin, scratch: string): string[] {
	// A package's own file must not hide the registry and token at the workspace's root. The nearer line wins.
	const files = ancestors(dir, root)
		.toReversed()
		.map((folder) => path.join(folder, '.npmrc'))
		.filter(isFile)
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

/** npm prints its error as JSON among the lines of its log. */
function complaintOf({ output, status }: Exit): { code?: string; summary: string } {
	const json = output.replace(/^npm .*$/gm, '');
	const printed: unknown = parseJson(json.slice(Math.max(0, json.search(/^\{/m))));
	const [code, summary] = ['code', 'summary'].map((key) => valueAt(printed, ['error', key]));
	return {
		code: typeof code === 'string' ? code : undefined,
		summary:
			typeof summary === 'string' ? firstLine(summary) : lastLines(output, 10) || `it ended with ${status}`
	};
}
