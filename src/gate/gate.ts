// The flow: workspace, cache, build, inspect, compare, report. No stage calls another; they are joined here.
import { Builder } from '../build/builder.ts';
import { CommitCache } from '../cache/commit-cache.ts';
import { noCache } from '../cache/result-cache.ts';
import type { ResultCache } from '../cache/result-cache.ts';
import { chooseStore } from '../cache/stores/choose.ts';
import { changesSinceBase } from '../compare/base.ts';
import type { Outcome } from '../findings/finding.ts';
import { publishingSign } from '../options/publishing.ts';
import { baseRequestOf, membersOf } from '../options/selection.ts';
import type { Invocation, Selection } from '../options/selection.ts';
import { Settings } from '../options/settings.ts';
import { assembleReport } from '../report/report.ts';
import type { Report } from '../report/report.ts';
import { dirtyFindings } from '../workspace/faults.ts';
import { alone } from '../workspace/lock.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import type { FetchedReleases } from './api-subject.ts';
import { gatePackage } from './package.ts';
import { compared } from './section.ts';
import type { Stages } from './result/stages.ts';
import type { Standby } from './standby.ts';

/** What lasts from one check to the next while watching. */
export interface Memory {
	/** Takes the cache's place. */
	results: ResultCache;
	fetched: FetchedReleases;
	standby: Standby;
}

export function gate(invocation: Invocation, selection: Selection, memory?: Memory): Promise<Report> {
	const { root, folders, settings } = selection;
	const work = (): Promise<Report> => gateAll(invocation, selection, memory);
	return folders.length === 0 ? work() : alone(root, settings.options.timeout, invocation.log, work);
}

async function gateAll(invocation: Invocation, selection: Selection, memory?: Memory): Promise<Report> {
	const { log } = invocation;
	const { settings, settingsFor } = selection;
	const members = await membersOf(selection);
	const tree = await WorkTree.open(
		selection.repository,
		members.map(({ dir }) => dir)
	);
	const needsBase = members
		.map(({ dir }) => settingsFor(dir).options)
		.some((options) => options['only-new'] || options.against === 'base');
	const base = baseRequestOf(invocation, selection, needsBase);
	const changes = base && (await changesSinceBase(selection.repository, base, log));

	const isWatching = memory !== undefined;
	const workspace =
		members.length > 0 ? checkCleanWorkspace(tree, settings, isWatching) : { findings: [], skipped: [] };
	const sections = [await compared({ ...workspace, failOn: settings.options['fail-on'] }, changes)];

	const commitCache = commitCacheOf(tree, invocation, settings);
	const stages: Stages = {
		checkout: {
			root: selection.root,
			tree,
			optionsFor: (dir, isDependency) => settingsFor(dir, isDependency).options
		},
		cacheFor: ({ cache }) => memory?.results ?? (cache === false ? noCache('it is turned off') : commitCache),
		builder: new Builder(log),
		standby: memory?.standby,
		publishing: isWatching ? undefined : publishingSign(invocation.host, process.env),
		tree: tree instanceof WorkTree && !isWatching ? tree : undefined,
		changes,
		api: {
			cwd: invocation.cwd,
			hasSeveralPackages: members.length + selection.tarballs.length > 1,
			isBaseLost: typeof base === 'object' && typeof changes === 'string',
			fetched: memory?.fetched ?? new Map<string, never>(),
			log
		},
		log
	};
	for (const member of members) sections.push(await gatePackage(member, settingsFor(member.dir), stages));
	for (const tarball of selection.tarballs) {
		const { gateTarball } = await import('./tarball.ts');
		sections.push(await gateTarball(tarball, selection.root, settings, stages.api));
	}
	return assembleReport(sections);
}

function checkCleanWorkspace(tree: WorkTree | string, settings: Settings, isWatching: boolean): Outcome {
	if (typeof tree === 'string')
		return { findings: [], skipped: [{ check: 'the git checks and the cache', reason: tree }] };
	const dirty = [...tree.latest.dirty].filter(([file]) => !settings.allowsDirty(file));
	const mutations = {
		check: 'the check that the build changes no source',
		reason: 'while watching, your edits would look the same'
	};
	return {
		findings: settings.apply(dirtyFindings(dirty, settings.options.dirty)),
		skipped: isWatching ? [mutations] : []
	};
}

function commitCacheOf(tree: WorkTree | string, { host, log }: Invocation, settings: Settings): ResultCache {
	if (typeof tree === 'string') return noCache(tree);
	return new CommitCache({
		store: chooseStore(host, settings.options['cache-dir']),
		repository: tree.repository,
		snapshot: () => tree.latest,
		allowsDirty: (file) => settings.allowsDirty(file),
		host,
		log
	});
}
