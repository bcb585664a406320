// How much of an entry serves the package as it is now: the result, the outputs, the previous build, or nothing.
import path from 'node:path';
import { GateError } from '../base/errors.ts';
import { unique } from '../base/lists.ts';
import { ancestors } from '../base/paths.ts';
import { absent, contentStampOf } from '../base/stamp.ts';
import { listSome } from '../base/words.ts';
import { afterInstall } from '../build/incremental/previous-build.ts';
import type { Finding } from '../findings/finding.ts';
import { isUnchanged } from '../project/packing/contents.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';
import {
	readInputStates,
	readPreviousBuild,
	readStoredContents,
	readStoredRelease,
	restoreOutputs
} from './entry.ts';
import type { CacheRecord } from './entry.ts';
import { areOnlyExamples } from './examples.ts';
import { checkParts, fileParts, inputScopeOf, installParts } from './key-parts.ts';
import { changedParts, isSameSource } from './key.ts';
import type { CacheKey } from './key.ts';
import type { CacheOptions, Lookup } from './result-cache.ts';

/** The package as it is now. */
export interface Wanted {
	pkg: GatedPackage;
	options: CacheOptions;
	key: CacheKey;
	/** The state of each input. */
	inputs: () => Promise<Map<string, string>>;
	/** A hash of what it reaches in the lockfile, given the packages that it imports. */
	locked: (imported: string[]) => Promise<string>;
}

export const findingsOf = ({ findings }: CacheRecord): Finding[] =>
	findings.map(({ subject = '', ...finding }) => ({ ...finding, subject }));

export const miss = (reason: string): Lookup => ({ state: 'miss', reason });

/** They apply to the findings after the cache, and the options in them are parts of the key. */
export const settingsFilesOf = ({ pathOf }: GatedPackage): string[] =>
	ancestors(pathOf('.')).map((folder) => path.posix.join(folder, 'svelte-gate.json'));

/** The parts of the key that differ from the entry's. A lockfile differs only by what the package reaches. */
export async function differingParts({ key, locked }: Wanted, record: CacheRecord): Promise<string[]> {
	const parts = changedParts(key, record);
	const others = parts.filter((part) => part !== 'the lockfile');
	if (others.length === parts.length || !record.locked) return parts;
	return (await locked(record.locked.imported)) === record.locked.hash ? others : parts;
}

const describeParts = (parts: string[]): string => `${listSome(parts)} changed since the last entry`;

/** Each piece of a previous build is checked against the files that it read, but not against the tools that made it. */
export function previousBuildOf(
	entry: string,
	record: CacheRecord,
	parts: string[]
): Pick<Lookup, 'previous' | 'whyNoPrevious'> {
	const tools = parts.filter((part) => !checkParts.includes(part) && !fileParts.includes(part));
	if (!tools.every((part) => installParts.includes(part))) return { whyNoPrevious: describeParts(tools) };
	const previous = readPreviousBuild(entry, record);
	return { previous: tools.length > 0 ? afterInstall(previous) : previous };
}

/** The inputs that differ from the entry's, less the settings and the lockfile, for which the parts of the key stand. */
async function changedInputs(
	{ pkg, key, inputs }: Wanted,
	entry: string,
	record: CacheRecord
): Promise<string[]> {
	const [before, now] = [readInputStates(entry), await inputs()];
	const changed = unique([...now.keys(), ...before.keys()]).filter(
		(file) => now.get(file) !== before.get(file)
	);
	if (changed.length === 0 || !key.inputs || !record.inputs) return changed;
	const packed = new Set(readStoredContents(entry, record).files.map(({ source }) => pkg.pathOf(source)));
	const covered = [...settingsFilesOf(pkg), ...lockfilePathsOf(pkg.project.dir, pkg.root).map(pkg.pathOf)];
	// A new file in the package's folder may be packed.
	const mayBePacked = (file: string): boolean =>
		packed.has(file) || (!before.has(file) && path.posix.dirname(file) === pkg.pathOf('.'));
	return changed.filter((file) => !covered.includes(file) || mayBePacked(file));
}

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

export async function restore(wanted: Wanted, entry: string, record: CacheRecord): Promise<Lookup> {
	const { pkg, options, key } = wanted;
	const { project, outputs, root } = pkg;
	const { wantsRelease, wantsTarball, mayPublish } = options;
	const parts = await differingParts(wanted, record);
	if (parts.some((part) => !checkParts.includes(part)))
		return { ...miss(describeParts(parts)), ...previousBuildOf(entry, record, parts) };

	// A tarball also holds what no check reads, such as a changelog or the version of a development dependency.
	const isSameKey = wantsTarball ? key.commit === record.commit : isSameSource(key, record);
	const changed = isSameKey ? [] : await changedInputs(wanted, entry, record);
	const areInputsKnown = key.inputs !== undefined && record.inputs !== undefined;
	const isSame = isSameKey || (areInputsKnown && !wantsTarball && changed.length === 0);
	const whyRebuild =
		readDifference(record, root) ??
		(record.partial && mayPublish && 'the last entry is from an incremental build, which is never published');
	const whyMiss =
		parts.length > 0 ? describeParts(parts) : isSame ? whyRebuild : sourceDifference(record, changed);
	const missed = whyMiss ? { ...miss(whyMiss), previous: readPreviousBuild(entry, record) } : undefined;
	if (missed) {
		// svelte-check reads more than the build does, which is all that matters here.
		const scope = inputScopeOf(pkg, { typecheck: false });
		const settings = settingsFilesOf(pkg);
		const sources = changed.filter((file) => !settings.includes(file));
		const isExplained = isSame || (areInputsKnown && changed.length > 0);
		if (whyRebuild || !isExplained || !scope || !areOnlyExamples(sources, pkg, scope, missed.previous))
			return missed;
	}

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
