import type { FileFacts } from '../analysis/facts.ts';
import { readAnalysis, readRecord, restoreOutputs, writeEntry } from './entry.ts';
import { differenceOf, freshKeyText, isSameSource, prefixesOf } from './key.ts';
import type { CacheKey } from './key.ts';
import { GateError, messageOf } from '../core/errors.ts';
import type { Finding, Outcome } from '../findings/finding.ts';
import { firstLine } from '../core/words.ts';
import type { CacheState } from '../report/report.ts';
import type { Job } from '../plan/planned-package.ts';
import { inputsAt, keyOf } from './key-parts.ts';

export interface Lookup {
	state: CacheState;
	reason: string;
	/** Absent where the cache is out of use. */
	key?: CacheKey;
	/** On a hit. The outputs are in place by then. */
	outcome?: Outcome;
	/** On a miss: an earlier run's analysis, which holds for each file that has not changed. */
	analysis?: Map<string, FileFacts>;
}

/** A result that is worth keeping. */
export interface Result {
	outcome: Outcome;
	analysis: Map<string, FileFacts>;
	startedAt: number;
	/** Whether the packager read only the folders that the key on inputs expects it to. */
	readAsExpected: boolean;
}

/** Never throws for the cache's sake: whatever goes wrong with it is a miss, with the reason. */
export async function lookUp(job: Job): Promise<Lookup> {
	const { run, settings } = job;
	if (run.watcher) return run.watcher.recall(job);
	if (settings.options.cache === false) return { state: 'skipped', reason: 'it is turned off' };
	if (typeof run.git === 'string') return { state: 'skipped', reason: run.git };
	if ([...run.git.latest.dirty.keys()].some((file) => !run.settings.allowsDirty(file))) {
		return { state: 'skipped', reason: 'the workspace has uncommitted changes' };
	}
	const key = await keyOf(job, run.git);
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
	if (difference)
		return {
			state: 'miss',
			reason: difference,
			key,
			analysis: record.config === key.config ? readAnalysis(entry, record) : undefined
		};

	const replaceable = await job.outputs.replaceable(record.roots);
	const foreign = record.roots.find((root) => !replaceable.includes(root));
	if (foreign) throw new GateError(`it would replace ${foreign}, which is not an ignored output folder`);
	restoreOutputs(entry, record, job.project.dir);
	const reason =
		record.commit === key.commit
			? 'the commit and the configuration are the same'
			: `nothing that the package reads has changed since ${record.commit.slice(0, 7)}`;
	return { state: 'hit', key, reason, outcome: { findings: record.findings, skipped: record.skipped } };
}

/** What the gate found in the base commit, under any configuration: a pull request may change the lockfile. */
export async function findingsAt(job: Job, { key }: Lookup, commit: string): Promise<Finding[] | undefined> {
	const { run, name } = job;
	if (!key || typeof run.git === 'string') return undefined;
	try {
		const base = { ...key, commit, inputs: await inputsAt(job, run.git, commit) };
		const record = await run.store.open(prefixesOf(base).slice(0, 2), (entry) =>
			Promise.resolve(readRecord(entry))
		);
		return record && isSameSource(base, record) ? record.findings : undefined;
	} catch (error) {
		run.log.info(`${name}: the base's entry could not be read: ${firstLine(messageOf(error))}`);
		return undefined;
	}
}

export async function save(job: Job, { key }: Lookup, result: Result): Promise<void> {
	const { run, name, settings } = job;
	if (run.watcher) return run.watcher.remember(job, result);
	if (!key || settings.options.cache === 'restore-only') return;
	run.log.step('Saving to the cache');
	try {
		const roots = await job.outputs.written(job.plan, result.startedAt);
		const { commit, config, parts } = key;
		const record = {
			commit,
			inputs: result.readAsExpected ? key.inputs : undefined,
			config,
			parts,
			roots,
			...result.outcome
		};
		await run.store.save(freshKeyText(key), (entry) =>
			writeEntry(entry, job.project.dir, record, result.analysis)
		);
	} catch (error) {
		run.log.info(`${name}: the result was not cached: ${firstLine(messageOf(error))}`);
	}
}
