import path from 'node:path';
import { GateError } from '../base/errors.ts';
import type { BaseRequest } from '../base/git/base-commit.ts';
import { openRepository } from '../base/git/repository.ts';
import type { Repository } from '../base/git/repository.ts';
import type { Log } from '../base/log.ts';
import { contains, isFolder } from '../base/paths.ts';
import type { Host } from '../base/process/bundle.ts';
import { available, unavailable } from '../base/result.ts';
import type { Result } from '../base/result.ts';
import {
	discoverPackages,
	isSourceFile,
	isTarball,
	projectFolder,
	resolveTarget
} from '../project/discover.ts';
import type { Member } from '../project/discover.ts';
import type { GivenOptions } from './schema.ts';
import { Settings } from './settings.ts';

/** How the CLI or the action was called. */
export interface Invocation {
	cwd: string;
	host: Host;
	/** From flags or inputs. They win over every settings file. */
	given: GivenOptions;
	log: Log;
	/** The job's workspace, whose repositories git is told to trust. */
	trusted?: string;
	/** The base that the runner's event implies. */
	eventBase?: { ref: string; head?: string };
}

/** The folders and tarballs that an invocation selects, with their repository and settings. */
export interface Selection {
	/** What reported paths are relative to: the git root, where there is one. */
	root: string;
	repository: Result<Repository>;
	folders: string[];
	tarballs: string[];
	/** Single components or scripts, which only the migration report takes. */
	files: string[];
	/** Those for the run as a whole. */
	settings: Settings;
	/** `plain` leaves out flags and inputs, which are not meant for a package that is only built for another. */
	settingsFor: (dir: string, plain?: boolean) => Settings;
}

export async function select({ cwd, host, given, trusted }: Invocation): Promise<Selection> {
	const named = given.packages?.map((typed) => resolveTarget(cwd, typed));
	const current = resolveTarget(cwd, '.');
	const first = named?.find((target) => !isTarball(target)) ?? current;
	const start = isSourceFile(first) ? path.dirname(first) : first;
	const repository = await openRepository(start, trusted);
	const top = repository.value?.root;
	const here = projectFolder(current, top);
	const root =
		top ??
		(named ? [current, projectFolder(start)].find((dir) => contains(dir, projectFolder(start)))! : here);

	const settingsFor = (dir: string, plain = false): Settings =>
		new Settings(root, dir, host, plain ? { timeout: settings.options.timeout } : given);
	const nearest = contains(root, here) ? here : root;
	const settings: Settings = settingsFor(named?.length === 1 ? start : nearest);
	const targets = named ?? settings.options.packages?.map((typed) => resolveTarget(cwd, typed)) ?? [here];
	const [tarballs, files] = [targets.filter(isTarball), targets.filter(isSourceFile)];
	const folders = targets.filter(isFolder);
	const outside = top && [...folders, ...files].find((dir) => !contains(top, dir));
	if (outside)
		throw new GateError(`${outside} is outside the repository in ${top}. Check it in a run of its own.`);
	return { root, repository, folders, tarballs, files, settings, settingsFor };
}

export function membersOf({ folders, files, repository }: Selection): Promise<Member[]> {
	if (files.length > 0) throw new GateError(`${files[0]} is neither a folder nor a .tgz file.`);
	return discoverPackages(folders, repository.value?.root);
}

/** What to compare with, or why nothing can be. Undefined if no comparison is asked for. */
export function baseRequestOf(
	{ host, eventBase }: Invocation,
	{ settings }: Selection,
	isNeeded: boolean
): Result<BaseRequest> | undefined {
	const ref = settings.options.base;
	const base = ref ? { ref } : eventBase && (isNeeded || eventBase.head) ? eventBase : undefined;
	if (base) return available({ ...base, mayFetch: host === 'action' });
	return isNeeded
		? unavailable(host === 'cli' ? 'no --base was given' : 'this event has no base')
		: undefined;
}
