import path from 'node:path';
import type { Store } from '../cache/stores/store.ts';
import { GateError } from '../core/errors.ts';
import type { Log } from '../core/log.ts';
import { contains, relativePath } from '../core/paths.ts';
import type { GivenOptions, Host, Options } from './schema.ts';
import { Settings } from './settings.ts';
import { discoverPackages, isTarball, projectFolder, resolveTarget } from '../project/discover.ts';
import type { Member } from '../project/discover.ts';
import { Repository, openRepository } from '../git/repository.ts';
import { takeSnapshot } from '../git/snapshot.ts';
import type { Snapshot } from '../git/snapshot.ts';
import type { WatchMemory } from '../cache/watch-memory.ts';

/** What an entry point asks of the engine. */
export interface Request {
	cwd: string;
	host: Host;
	/** From flags or inputs. They win over every settings file. */
	given: GivenOptions;
	log: Log;
	storeFor: (options: Options) => Store;
	/** The base that the runner's event implies. */
	eventBase?: { ref: string; head?: string };
	/** While watching, this takes the cache's place. */
	watcher?: WatchMemory;
}

/** Where the request points, before anything has been read but settings. */
export interface Site {
	/** What reported paths are relative to: the git root, where there is one. */
	root: string;
	/** The repository, or why there is none. */
	repository: Repository | string;
	folders: string[];
	tarballs: string[];
	/** Those for the run as a whole. */
	settings: Settings;
	/** `plain` leaves out flags and inputs, which are not meant for a package that is only built for another. */
	settingsFor: (dir: string, plain?: boolean) => Settings;
}

export async function findSite({ cwd, host, given }: Pick<Request, 'cwd' | 'host' | 'given'>): Promise<Site> {
	const named = given.packages?.map((typed) => resolveTarget(cwd, typed));
	const current = resolveTarget(cwd, '.');
	const start = named?.find((target) => !isTarball(target)) ?? current;
	const repository = await openRepository(start);
	const top = repository instanceof Repository ? repository.root : undefined;
	const here = projectFolder(current, top);
	const root = top ?? (named ? [current, start].find((dir) => contains(dir, start))! : here);

	const settingsFor = (dir: string, plain = false): Settings =>
		new Settings(root, dir, host, plain ? { timeout: settings.options.timeout } : given);
	const nearest = contains(root, here) ? here : root;
	const settings: Settings = settingsFor(named?.length === 1 ? start : nearest);
	const targets = named ?? settings.options.packages?.map((typed) => resolveTarget(cwd, typed)) ?? [here];
	const folders = targets.filter((target) => !isTarball(target));
	const stranger = top && folders.find((dir) => !contains(top, dir));
	if (stranger)
		throw new GateError(`${stranger} is outside the repository in ${top}. Check it in a run of its own.`);
	return { root, repository, folders, tarballs: targets.filter(isTarball), settings, settingsFor };
}

export function membersOf({ folders, repository }: Site): Member[] {
	return discoverPackages(folders, repository instanceof Repository ? repository.root : undefined);
}

/** A repository with a commit. `latest` follows the work tree from package to package. */
export interface GitState {
	repository: Repository;
	start: Snapshot;
	latest: Snapshot;
}

/** One run of the gate over some packages. */
export interface Run extends Request, Site {
	members: Member[];
	/** Or why the git checks and the cache are skipped. */
	git: GitState | string;
	store: Store;
	/** By folder, the packages that this run has built or restored, and whether that worked. */
	built: Map<string, boolean>;
}

export async function startRun(request: Request, site: Site): Promise<Run> {
	const members = membersOf(site);
	const git = await gitStateOf(site, members);
	return {
		...request,
		...site,
		members,
		git,
		built: new Map(),
		store: request.storeFor(site.settings.options)
	};
}

async function gitStateOf({ repository, root }: Site, members: Member[]): Promise<GitState | string> {
	if (members.length === 0) return 'a tarball has no workspace';
	if (!(repository instanceof Repository)) return repository;
	const manifests = members.map(({ dir }) => relativePath(root, path.join(dir, 'package.json')));
	const [start, tracked] = await Promise.all([takeSnapshot(repository), repository.tracked(manifests)]);
	if (!start) return 'the repository has no commit';
	// The commit says nothing about a package that git ignores, such as one below node_modules.
	const unknown = manifests.find((file) => !tracked.includes(file) && !start.dirty.has(file));
	return unknown && (await repository.ignores(unknown))
		? `git ignores ${unknown}`
		: { repository, start, latest: start };
}
