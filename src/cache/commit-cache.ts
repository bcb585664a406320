import { messageOf } from '../base/errors.ts';
import { Repository, modes } from '../base/git/repository.ts';
import type { Snapshot } from '../base/git/snapshot.ts';
import type { Log } from '../base/log.ts';
import type { Host } from '../base/process/bundle.ts';
import { firstLine } from '../base/words.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import {
	RestoreError,
	copyEntry,
	readRecord,
	readSizes,
	readStoredRelease,
	writeEntry,
	writeInputStates,
	writeSizes
} from './entry.ts';
import type { CacheRecord } from './entry.ts';
import { inputsIn } from './inputs.ts';
import type { InputScope } from './inputs.ts';
import { importedPackages, inputScopeAt, inputsAt, keyMaterialOf, keysAfterBuild } from './key-parts.ts';
import {
	freshKeyText,
	isSameGate,
	isSameSource,
	makeKey,
	prefixesOf,
	sizesKeyOf,
	withFreshEnding
} from './key.ts';
import type { CacheKey, KeyMaterial } from './key.ts';
import { differingParts, findingsOf, miss, previousBuildOf, restore, settingsFilesOf } from './restore.ts';
import type { Wanted } from './restore.ts';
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
		const scope = async (): Promise<InputScope | undefined> =>
			key.inputs ? inputScopeAt(pkg, options, repository, key.commit) : undefined;
		const wanted: Wanted = {
			pkg,
			options,
			key,
			inputs: async () => inputsIn(await repository.treeOf(key.commit), await scope()),
			locked: async (imported) => {
				const { hashLockedPackages } = await import('./lockfile.ts');
				const unused = (await scope())?.others.map(({ folder }) => folder) ?? [];
				return hashLockedPackages(pkg.project.dir, pkg.root, unused, imported);
			}
		};
		if (isDirty) return { ...skipped, keptSizes, ...(await this.previousBuild(wanted)) };
		const save = (result: CheckResult): Promise<void> => this.save(wanted, material, result);
		return {
			save: options.cache === 'restore-only' ? undefined : save,
			...(options.force ? miss('a rebuild was forced') : await this.find(wanted)),
			keptSizes,
			resultAt: (commit) => this.resultAt(pkg, options, key, commit)
		};
	}

	private async find(wanted: Wanted): Promise<Lookup> {
		const { store, log } = this.setup;
		log.step('Looking in the cache');
		const use = async (entry: string): Promise<Lookup> => {
			const record = readRecord(entry);
			const lookup = await restore(wanted, entry, record);
			if (lookup.state === 'hit') await this.saveUnderNewKey(wanted, entry, record);
			return lookup;
		};
		try {
			const found = await store.open(prefixesOf(wanted.key), (entry) =>
				use(entry).catch((error) => ({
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

	/** After a hit despite other settings or another lockfile, so that the next run, or a pull request on this commit, finds it at once. */
	private async saveUnderNewKey(
		{ pkg, options, key, inputs }: Wanted,
		entry: string,
		record: CacheRecord
	): Promise<void> {
		const { store, log } = this.setup;
		if (options.cache === 'restore-only' || (isSameSource(key, record) && key.config === record.config))
			return;
		try {
			const states = await inputs();
			await store.save(freshKeyText(key), (copy) => {
				copyEntry(entry, copy, {
					...record,
					inputs: record.inputs && key.inputs,
					config: key.config,
					parts: key.parts
				});
				writeInputStates(copy, states);
			});
		} catch (error) {
			log.info(`${pkg.name}: the result was not cached for this commit: ${firstLine(messageOf(error))}`);
		}
	}

	/** A previous build is checked against each file's text, so it holds for uncommitted changes too. */
	private previousBuild(wanted: Wanted): Promise<Pick<Lookup, 'previous' | 'whyNoPrevious'> | undefined> {
		return this.setup.store
			.open(prefixesOf(wanted.key), async (entry) => {
				const record = readRecord(entry);
				return previousBuildOf(entry, record, await differingParts(wanted, record));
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

	private async save(wanted: Wanted, material: KeyMaterial, result: CheckResult): Promise<void> {
		const { pkg } = wanted;
		const { name, project, plan, outputs } = pkg;
		const { store, log } = this.setup;
		log.step('Saving to the cache');
		try {
			const imported = importedPackages(pkg, result.previous);
			const [keys, states, hash, roots] = await Promise.all([
				keysAfterBuild(pkg, material),
				wanted.inputs(),
				wanted.locked(imported),
				outputs.written(plan, result.startedAt, result.assembled)
			]);
			const generated = new Set(result.previous.generated);
			const settings = settingsFilesOf(pkg);
			const read = [...result.read]
				.filter(
					([file]) => settings.includes(file) || !states.get(file) || states.get(file)!.startsWith(modes.link)
				)
				.map(([file, stamp]) => ({ path: file, stamp, generated: generated.has(file) }));
			for (const key of keys) {
				const { commit, config, parts } = key;
				const inputs = result.readAsExpected ? key.inputs : undefined;
				const record = {
					commit,
					inputs,
					config,
					parts,
					locked: { imported, hash },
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
