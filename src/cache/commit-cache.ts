import path from 'node:path';
import { GateError, messageOf } from '../base/errors.ts';
import { Repository, modes } from '../base/git/repository.ts';
import type { Snapshot } from '../base/git/snapshot.ts';
import { unique } from '../base/lists.ts';
import type { Log } from '../base/log.ts';
import type { Host } from '../base/process/bundle.ts';
import { absent, contentStampOf } from '../base/stamp.ts';
import { firstLine, listSome } from '../base/words.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import type { Finding } from '../findings/finding.ts';
import { isUnchanged } from '../project/packing/contents.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import {
	RestoreError,
	readPreviousBuild,
	readInputStates,
	readRecord,
	readSizes,
	readStoredContents,
	readStoredRelease,
	restoreOutputs,
	writeEntry,
	writeInputStates,
	writeSizes
} from './entry.ts';
import type { CacheRecord } from './entry.ts';
import { areOnlyExamples } from './examples.ts';
import { inputsIn } from './inputs.ts';
import { inputScopeAt, inputScopeOf, inputsAt, keyMaterialOf, keysAfterBuild } from './key-parts.ts';
import {
	configDifference,
	freshKeyText,
	isSameGate,
	isSameSource,
	makeKey,
	prefixesOf,
	sizesKeyOf,
	withFreshEnding
} from './key.ts';
import type { CacheKey, KeyMaterial } from './key.ts';
import type { CacheOptions, CheckResult, Lookup, PastResult, ResultCache } from './result-cache.ts';
import type { Store } from './stores/store.ts';

export interface CommitCacheSetup {
	store: Store;
	repository: Repository;
	/** The work tree as it is when a package's turn comes. */
	snapshot: () => Snapshot;
	allowsDirty: (file: string) => boolean;
	host: Host;
	log: Log;
}

/** Results and outputs in a store, keyed on the commit and a hash of the configuration. */
export class CommitCache implements ResultCache {
	private readonly setup: CommitCacheSetup;

	constructor(setup: CommitCacheSetup) {
		this.setup = setup;
	}

	async lookUp(pkg: GatedPackage, options: CacheOptions): Promise<Lookup> {
		const { repository, allowsDirty, host } = this.setup;
		const snapshot = this.setup.snapshot();
		const dirty = new Map([...snapshot.dirty].filter(([file]) => allowsDirty(file)));
		const isDirty = dirty.size < snapshot.dirty.size;
		const skipped: Lookup = { state: 'skipped', reason: 'the workspace has uncommitted changes' };
		if (isDirty && (host === 'action' || options.force)) return skipped;

		const material = await keyMaterialOf(pkg, options, {
			repository,
			snapshot: { ...snapshot, dirty },
			host
		});
		const key = makeKey(material);
		const keptSizes: Lookup['keptSizes'] = (id, measure) =>
			this.keptSizes(pkg, options, sizesKeyOf(key, id), measure);
		if (isDirty) return { ...skipped, keptSizes, ...(await this.previousBuild(key)) };
		const inputs = async (): Promise<Map<string, string>> =>
			inputsIn(
				await repository.treeOf(key.commit),
				key.inputs ? await inputScopeAt(pkg, options, repository, key.commit) : undefined
			);
		const save = (result: CheckResult): Promise<void> => this.save(pkg, material, result, inputs);
		return {
			save: options.cache === 'restore-only' ? undefined : save,
			...(options.force ? miss('a rebuild was forced') : await this.find(pkg, options, key, inputs)),
			keptSizes,
			resultAt: (commit) => this.resultAt(pkg, options, key, commit)
		};
	}

	private async find(
		pkg: GatedPackage,
		options: CacheOptions,
		key: CacheKey,
		inputs: () => Promise<Map<string, string>>
	): Promise<Lookup> {
		const { store, log } = this.setup;
		log.step('Looking in the cache');
		try {
			const found = await store.open(prefixesOf(key), (entry) =>
				restore(pkg, options, key, entry, inputs).catch((error) => ({
					...miss(`the entry was refused: ${messageOf(error)}`),
					// The key was made from ignored files that may be gone now.
					...(error instanceof RestoreError && { save: undefined })
				}))
			);
			return found ?? miss('there is no entry for this package');
		} catch (error) {
			return miss(`the cache could not be read: ${firstLine(messageOf(error))}`);
		}
	}

	/** A previous build is checked against each file's text, so it holds for uncommitted changes too. */
	private previousBuild(key: CacheKey): Promise<Pick<Lookup, 'previous' | 'whyNoPrevious'> | undefined> {
		return this.setup.store
			.open(prefixesOf(key), (entry) => {
				const record = readRecord(entry);
				const whyNoPrevious = configDifference(key, record);
				return Promise.resolve(
					whyNoPrevious ? { whyNoPrevious } : { previous: readPreviousBuild(entry, record) }
				);
			})
			.catch((error) => ({
				whyNoPrevious: `the last entry could not be read: ${firstLine(messageOf(error))}`
			}));
	}

	/** Under any configuration, since a pull request may change the lockfile. */
	private async resultAt(
		pkg: GatedPackage,
		options: CacheOptions,
		key: CacheKey,
		commit: string
	): Promise<PastResult | undefined> {
		const { store, repository, log } = this.setup;
		// A damaged release leaves the findings good.
		let result: PastResult | undefined;
		try {
			const base = { ...key, commit, inputs: await inputsAt(pkg, options, repository, commit) };
			await store.open(prefixesOf(base).slice(0, 2), (entry) => {
				const record = readRecord(entry);
				if (isSameSource(base, record) && isSameGate(base, record)) {
					result = { findings: findingsOf(record), size: record.size };
					if (options.wantsRelease) result.release = readStoredRelease(entry, record);
				}
				return Promise.resolve();
			});
		} catch (error) {
			log.info(`${pkg.name}: the base's entry could not be read: ${firstLine(messageOf(error))}`);
		}
		return result;
	}

	private async keptSizes(
		{ name }: GatedPackage,
		{ force, cache }: CacheOptions,
		key: string,
		measure: () => Promise<Sizes>
	): Promise<Sizes> {
		const { store, log } = this.setup;
		const note =
			(what: string) =>
			(error: unknown): undefined =>
				void log.info(`${name}: the earlier sizes ${what}: ${firstLine(messageOf(error))}`);
		const read = (entry: string): Promise<Sizes> => Promise.resolve(readSizes(entry));
		const kept = force ? undefined : await store.open([key], read).catch(note('could not be read'));
		if (kept) return kept;
		const sizes = await measure();
		const save = async (): Promise<void> =>
			await store.save(withFreshEnding(key), (entry) => writeSizes(entry, sizes));
		if (cache !== 'restore-only') await save().catch(note('were not cached'));
		return sizes;
	}

	private async save(
		pkg: GatedPackage,
		material: KeyMaterial,
		result: CheckResult,
		inputStates: () => Promise<Map<string, string>>
	): Promise<void> {
		const { name, project, plan, outputs } = pkg;
		const { store, log } = this.setup;
		log.step('Saving to the cache');
		try {
			const [keys, states, roots] = await Promise.all([
				keysAfterBuild(pkg, material),
				inputStates(),
				outputs.written(plan, result.startedAt, result.assembled)
			]);
			const generated = new Set(result.previous.generated);
			const read = [...result.read]
				.filter(([file]) => !states.get(file) || states.get(file)!.startsWith(modes.link))
				.map(([file, stamp]) => ({ path: file, stamp, generated: generated.has(file) }));
			for (const key of keys) {
				const { commit, config, parts } = key;
				const inputs = result.readAsExpected ? key.inputs : undefined;
				const record = {
					commit,
					inputs,
					config,
					parts,
					roots,
					read,
					partial: result.isIncremental,
					...result.outcome
				};
				await store.save(freshKeyText(key), (entry) => {
					writeEntry(entry, project.dir, record, result);
					writeInputStates(entry, states);
				});
			}
		} catch (error) {
			log.info(`${name}: the result was not cached: ${firstLine(messageOf(error))}`);
		}
	}
}

const findingsOf = ({ findings }: CacheRecord): Finding[] =>
	findings.map(({ subject = '', ...finding }) => ({ ...finding, subject }));

const miss = (reason: string): Lookup => ({ state: 'miss', reason });

const changedInputs = (before: Map<string, string>, now: Map<string, string>): string[] =>
	unique([...now.keys(), ...before.keys()]).filter((file) => now.get(file) !== before.get(file));

function sourceDifference({ commit }: CacheRecord, changed: string[]): string {
	const last = `the last entry is for commit ${commit.slice(0, 7)}`;
	return changed.length > 0
		? `${last}, and ${listSome(changed)} changed since`
		: `${last}, and this build may read the commit itself`;
}

function readDifference({ read = [] }: CacheRecord, root: string): string | undefined {
	const changed = read.filter(({ path: file, stamp, generated }) => {
		const now = contentStampOf(path.resolve(root, file));
		return now !== stamp && !(generated && now === absent);
	});
	if (changed.length === 0) return undefined;
	return `${listSome(changed.map((file) => file.path))}, which the build reads, changed since the last entry`;
}

async function restore(
	pkg: GatedPackage,
	options: CacheOptions,
	key: CacheKey,
	entry: string,
	inputs: () => Promise<Map<string, string>>
): Promise<Lookup> {
	const { project, outputs, root } = pkg;
	const { wantsRelease, wantsTarball, mayPublish } = options;
	const record = readRecord(entry);
	const difference = configDifference(key, record);
	if (difference) return { ...miss(difference), whyNoPrevious: difference };
	// A tarball also holds what no check reads, such as a changelog or the version of a development dependency.
	const isSame = wantsTarball ? key.commit === record.commit : isSameSource(key, record);
	const changed = isSame ? [] : changedInputs(readInputStates(entry), await inputs());
	const whyRebuild =
		readDifference(record, root) ??
		(record.partial && mayPublish && 'the last entry is from an incremental build, which is never published');
	const whyMiss = isSame ? whyRebuild : sourceDifference(record, changed);
	const missed = whyMiss ? { ...miss(whyMiss), previous: readPreviousBuild(entry, record) } : undefined;
	const scope = key.inputs && record.inputs && !whyRebuild ? inputScopeOf(pkg, options) : undefined;
	if (missed && !(scope && areOnlyExamples(changed, pkg, scope, missed.previous))) return missed;

	const replaceable = await outputs.replaceable(record.roots);
	const foreign = record.roots.find((folder) => !replaceable.includes(folder));
	if (foreign) throw new GateError(`it would replace ${foreign}, which is not an ignored output folder`);
	const release = wantsRelease ? readStoredRelease(entry, record) : undefined;
	restoreOutputs(entry, record, project.dir);
	if (missed) return { ...missed, restored: { isIncremental: record.partial ?? false } };
	const contents = wantsTarball ? readStoredContents(entry, record) : undefined;
	// `prepack` may write a file that `postpack` takes back.
	const altered = contents?.files.find((file) => !isUnchanged(project.dir, file));
	if (altered) return miss(`${altered.source} is not as it was packed, and only a build can make it so`);
	const reason =
		record.commit === key.commit
			? 'the commit and the configuration are the same'
			: `nothing that the package reads has changed since ${record.commit.slice(0, 7)}`;
	return {
		state: 'hit',
		reason,
		release,
		contents,
		outcome: { findings: findingsOf(record), skipped: record.skipped, app: record.app, size: record.size }
	};
}
