import path from 'node:path';
import { readRecord, restoreOutputs, writeEntry } from '../cache/entry.ts';
import { differenceOf, freshKeyText, makeKey, prefixesOf } from '../cache/key.ts';
import type { CacheKey } from '../cache/key.ts';
import { bundleIdentity } from '../core/bundle.ts';
import { GateError, messageOf } from '../core/errors.ts';
import type { Finding, Outcome } from '../core/finding.ts';
import { ancestors } from '../core/paths.ts';
import { run } from '../core/process.ts';
import { firstLine } from '../core/words.ts';
import type { CacheState } from '../report/report.ts';
import { stampOf } from '../workspace/snapshot.ts';
import type { Snapshot } from '../workspace/snapshot.ts';
import type { Job } from './job.ts';

export interface Lookup {
	state: CacheState;
	reason: string;
	/** Absent where the cache is out of use. */
	key?: CacheKey;
	/** On a hit. The outputs are in place by then. */
	outcome?: Outcome;
}

/** Never throws for the cache's sake: whatever goes wrong with it is a miss, with the reason. */
export async function lookUp(job: Job): Promise<Lookup> {
	const { run, settings } = job;
	if (settings.options.cache === false) return { state: 'skipped', reason: 'it is turned off' };
	if (typeof run.git === 'string') return { state: 'skipped', reason: run.git };
	if ([...run.git.latest.dirty.keys()].some((file) => !run.settings.allowsDirty(file))) {
		return { state: 'skipped', reason: 'the workspace has uncommitted changes' };
	}
	const key = await keyOf(job, run.git.latest);
	const miss = (reason: string): Lookup => ({ state: 'miss', reason, key });
	if (settings.options.force) return miss('a rebuild was forced');

	run.log.step('Looking in the cache');
	try {
		const found = await run.store.open(prefixesOf(key), (entry) =>
			restore(job, key, entry).catch((error) => miss(`the entry was refused: ${messageOf(error)}`))
		);
		return found ?? miss('there is no entry for this package');
	} catch (error) {
		return miss(`the cache could not be read: ${firstLine(messageOf(error))}`);
	}
}

async function restore(job: Job, key: CacheKey, entry: string): Promise<Lookup> {
	const record = readRecord(entry);
	const difference = differenceOf(key, record);
	if (difference) return { state: 'miss', reason: difference, key };

	const replaceable = await job.outputs.replaceable(record.roots);
	const foreign = record.roots.find((root) => !replaceable.includes(root));
	if (foreign) throw new GateError(`it would replace ${foreign}, which is not an ignored output folder`);
	restoreOutputs(entry, record, job.project.dir);
	return {
		state: 'hit',
		key,
		reason: 'the commit and the configuration are the same',
		outcome: { findings: record.findings, skipped: record.skipped }
	};
}

/** What the gate found in the base commit, under any configuration: a pull request may change the lockfile. */
export async function findingsAt(
	{ run, name }: Job,
	{ key }: Lookup,
	commit: string
): Promise<Finding[] | undefined> {
	if (!key) return undefined;
	try {
		const record = await run.store.open(prefixesOf({ ...key, commit }).slice(0, 2), (entry) =>
			Promise.resolve(readRecord(entry))
		);
		return record?.commit === commit ? record.findings : undefined;
	} catch (error) {
		run.log.info(`${name}: the base's entry could not be read: ${firstLine(messageOf(error))}`);
		return undefined;
	}
}

export async function save(job: Job, { key }: Lookup, outcome: Outcome, builtSince: number): Promise<void> {
	const { run, name, settings } = job;
	if (!key || settings.options.cache === 'restore-only') return;
	run.log.step('Saving to the cache');
	try {
		const roots = await job.outputs.written(job.plan, builtSince);
		await run.store.save(freshKeyText(key), (entry) => {
			writeEntry(entry, job.project.dir, {
				commit: key.commit,
				config: key.config,
				parts: key.parts,
				roots,
				...outcome
			});
		});
	} catch (error) {
		run.log.info(`${name}: the result was not cached: ${firstLine(messageOf(error))}`);
	}
}

const lockfiles = [
	'package-lock.json',
	'npm-shrinkwrap.json',
	'pnpm-lock.yaml',
	'yarn.lock',
	'bun.lock',
	'bun.lockb'
];

/** Jobs write tokens into these. They decide what is installed, which the key covers by itself. */
const registrySettings = /(^|\/)(\.npmrc|\.yarnrc(\.yml)?|bunfig\.toml)$/;

async function keyOf(job: Job, { head, dirty }: Snapshot): Promise<CacheKey> {
	const { project, plan, settings } = job;
	const [leftovers, buildNode] = await Promise.all([job.outputs.leftovers(plan), buildNodeVersion(job)]);
	const folders = ancestors(project.dir, job.run.root);
	return makeKey({
		name: project.manifest.name,
		folder: job.pathOf('.'),
		commit: head,
		cacheConfig: settings.options['cache-config'],
		parts: {
			'svelte-gate': bundleIdentity().hash,
			'the platform': [process.platform, process.arch],
			'the Node version': [process.version, buildNode].map((version) => version.split('.')[0]),
			'the build command': plan.steps.map(({ text }) => text),
			'the typecheck option': settings.options.typecheck,
			'the settings': settings.layers.map(({ folder, values }) => [folder, values.rules, values.ignore]),
			'the lockfile': folders.flatMap((folder) => lockfiles.map((name) => stampOf(path.join(folder, name)))),
			'the installed packages': [...project.installed].map(([name, { version }]) => [name, version]),
			'ignored files that the build reads or ships': leftovers.map((file) => [
				file,
				stampOf(path.join(project.dir, file))
			]),
			'files that may be dirty': [...dirty]
				.filter(([file]) => !registrySettings.test(file))
				.map(([file, { stamp }]) => [file, stamp])
		}
	});
}

/** In the action, the Node that builds is the job's and not the one that runs us. */
async function buildNodeVersion({ project }: Job): Promise<string> {
	const { output } = await run(['node', '--version'], { cwd: project.dir, env: project.env, seconds: 30 });
	return output.trim();
}
