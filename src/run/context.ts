// What the packages of one run share.
import { changesSinceBase } from '../base/git/base-commit.ts';
import type { Changes } from '../base/git/changes.ts';
import type { Log } from '../base/log.ts';
import type { Result } from '../base/result.ts';
import { Builder } from '../build/builder.ts';
import type { WarmTools } from '../build/incremental/warm-tools.ts';
import { CommitCache } from '../cache/commit-cache.ts';
import { noCache } from '../cache/result-cache.ts';
import type { ResultCache } from '../cache/result-cache.ts';
import { chooseStore } from '../cache/stores/choose.ts';
import type { Release } from '../collect/api/release.ts';
import { whyMayPublish } from '../options/publishing.ts';
import type { Options } from '../options/schema.ts';
import { baseRequestOf, membersOf } from '../options/selection.ts';
import type { Invocation, Selection } from '../options/selection.ts';
import type { Member } from '../project/discover.ts';
import type { PlanOptions } from '../project/plan/plan.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import { HeldLog } from './held-log.ts';

export interface Fetched {
	release: Release;
	/** Absent for the base. */
	tarball?: Buffer;
}

export interface EarlierRelease extends Fetched {
	/** A version or a commit. */
	label: string;
}

/** The earlier releases that have been fetched, by where they came from. */
export type FetchedReleases = Map<string, Result<Fetched>>;

/** What lasts from one check to the next while watching. */
export interface WatchState {
	/** Takes the cache's place. */
	results: ResultCache;
	fetched: FetchedReleases;
	warmTools: WarmTools;
}

/** Where packages lie: the work tree, or a scratch copy of another commit. */
export interface Checkout {
	root: string;
	tree: Result<WorkTree>;
	/** `isDependency` leaves out flags and inputs. */
	optionsFor: (dir: string, isDependency: boolean) => PlanOptions;
}

export interface Context {
	cwd: string;
	log: Log;
	selection: Selection;
	members: Member[];
	checkout: Checkout;
	builder: Builder;
	cacheFor: (options: Options) => ResultCache;
	watch?: WatchState;
	/** Present while the packages in `folders` are checked side by side. A check that saw a file change is repeated alone. */
	overlap?: { folders: string[]; sawChange: boolean };
	/** Why this run's outputs may be published, if they may. */
	whyMayPublish?: string;
	/** The changes since the base. Absent if no comparison is asked for. */
	changes?: Result<Changes>;
	/** Whether a base was named, and could not be found. */
	isBaseLost: boolean;
	fetched: FetchedReleases;
}

export async function openContext(
	invocation: Invocation,
	selection: Selection,
	watch?: WatchState
): Promise<Context> {
	const { cwd, host } = invocation;
	const log = HeldLog.around(invocation.log);
	const { root, repository, settingsFor } = selection;
	const members = await membersOf(selection);
	const dirs = members.map(({ dir }) => dir);
	const tree = await WorkTree.open(repository, dirs);
	const needsBase = dirs
		.map((dir) => settingsFor(dir).options)
		.some((options) => options['only-new'] || options.against === 'base');
	const base = baseRequestOf(invocation, selection, needsBase);
	const changes = base && (await changesSinceBase(repository, base, log));
	const commitCache = commitCacheOf(tree, { ...invocation, log }, selection);
	return {
		cwd,
		log,
		selection,
		members,
		checkout: { root, tree, optionsFor: (dir, isDependency) => settingsFor(dir, isDependency).options },
		builder: new Builder(log),
		cacheFor: ({ cache }) => watch?.results ?? (cache === false ? noCache('it is turned off') : commitCache),
		watch,
		whyMayPublish: watch ? undefined : whyMayPublish(host, process.env),
		changes,
		isBaseLost: base?.ok === true && !changes?.ok,
		fetched: watch?.fetched ?? new Map<string, never>()
	};
}

function commitCacheOf(
	tree: Result<WorkTree>,
	{ host, log }: Invocation,
	{ settings }: Selection
): ResultCache {
	if (!tree.ok) return noCache(tree.reason);
	return new CommitCache({
		store: chooseStore(host, settings.options['cache-dir']),
		repository: tree.value.repository,
		snapshot: () => tree.value.latest,
		allowsDirty: (file) => settings.allowsDirty(file),
		host,
		log
	});
}
