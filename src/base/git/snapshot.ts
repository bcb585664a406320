import path from 'node:path';
import { statOf } from '../paths.ts';
import { absent, stampOf } from '../stamp.ts';
import { isOwnTarball } from './own-tarball.ts';
import { Repository } from './repository.ts';

export type DirtyState = 'modified' | 'staged' | 'deleted' | 'untracked' | 'in conflict';

export interface DirtyFile {
	state: DirtyState;
	/** Stands for the contents, which are never kept. */
	stamp: string;
}

/** The work tree at one time: a commit, and every path that differs from it. */
export interface Snapshot {
	head: string;
	dirty: Map<string, DirtyFile>;
}

export interface Mutation {
	file: string;
	change: 'changed' | 'created' | 'deleted';
}

/** Undefined in a repository that has no commit. */
export async function takeSnapshot(repository: Repository): Promise<Snapshot | undefined> {
	const entries = await statusOf(repository);
	const head = /^# branch\.oid (\w+)$/.exec(entries[0] ?? '')?.[1];
	return head === undefined ? undefined : { head, dirty: await dirtyFiles(repository, entries) };
}

/** With `--branch` it names the commit too, and always prints something. */
const statusOf = (repository: Repository): Promise<string[]> =>
	repository.fields([
		'status',
		'--porcelain=v2',
		'--branch',
		'--no-ahead-behind',
		'-z',
		'--untracked-files=all',
		'--no-renames',
		'--ignore-submodules=none'
	]);

/** A changed, an unmerged or an untracked path. The fields between its code and its name are modes and hashes. */
const statusEntry = /^(?:1 (..)(?: \S+){6}|u (..)(?: \S+){8}|\?) (.*?)\/?$/s;

async function dirtyFiles(repository: Repository, entries: string[]): Promise<Map<string, DirtyFile>> {
	const dirty = new Map<string, DirtyFile>();
	const unchanged = await rewrittenAlike(repository, entries);
	for (const entry of entries) {
		const [, changed, unmerged, listed] = statusEntry.exec(entry) ?? [];
		if (listed === undefined || unchanged.has(listed)) continue;
		const state = unmerged ? 'in conflict' : changed ? stateOf(changed) : 'untracked';
		// Installed packages that nobody ignored are one oversight, not thousands.
		const file = state === 'untracked' ? listed.replace(/(?<=(^|\/)node_modules)\/.*/s, '') : listed;
		if (dirty.has(file)) continue;

		const absolute = path.join(repository.root, file);
		if (state === 'untracked' && isOwnTarball(absolute)) continue;
		const isSubmodule = state !== 'untracked' && statOf(path.join(absolute, '.git'));
		const submodule = isSubmodule && repository.submodule(file);
		const inner = submodule ? await dirtyFiles(submodule, await statusOf(submodule)) : undefined;
		if (inner?.size) for (const [name, value] of inner) dirty.set(`${file}/${name}`, value);
		else dirty.set(file, { state, stamp: stampOf(absolute) });
	}
	return dirty;
}

/**
 * Under `core.autocrlf` or an `eol` attribute, status calls a file modified as soon as its size differs,
 * though git would store the same text. These are such files.
 */
async function rewrittenAlike(repository: Repository, entries: string[]): Promise<Set<string>> {
	const suspects = entries.flatMap((entry) => {
		// A plain file whose mode has not changed, with a name that needs no quoting on a line of its own.
		const [, , stored, file] =
			/^1 \.M N\.{3} \d+ (100\d+) \1 \w+ (\w+) ([^"\r\n][^\r\n]*)$/.exec(entry) ?? [];
		return file ? [{ file, stored }] : [];
	});
	if (suspects.length === 0) return new Set();
	const input = suspects.map(({ file }) => `${file}\n`).join('');
	const hashes = (await repository.git(['hash-object', '--stdin-paths'], [0, 128], input)).split('\n');
	return new Set(suspects.filter(({ stored }, index) => hashes[index] === stored).map(({ file }) => file));
}

function stateOf(code: string): DirtyState {
	if (code.includes('D')) return 'deleted';
	return code.startsWith('.') ? 'modified' : 'staged';
}

/** Compares contents, since git's status reads the same after a second edit to a dirty file. */
export async function mutationsBetween(
	repository: Repository,
	before: Snapshot,
	after: Snapshot
): Promise<Mutation[]> {
	const committed = new Map<string, string>();
	if (before.head !== after.head) {
		const fields = await repository.fields([
			'diff',
			'--name-status',
			'--no-renames',
			'-z',
			before.head,
			after.head
		]);
		for (let at = 0; at < fields.length; at += 2) committed.set(fields[at + 1]!, fields[at]!);
	}

	const files = new Set([...before.dirty.keys(), ...after.dirty.keys(), ...committed.keys()]);
	return [...files].flatMap((file): Mutation[] => {
		const [was, is] = [before.dirty.get(file), after.dirty.get(file)];
		const stamp = is?.stamp ?? stampOf(path.join(repository.root, file));
		if (was?.stamp === stamp) return [];
		if (stamp === absent) return [{ file, change: 'deleted' }];
		const isNew = was ? was.stamp === absent : is?.state === 'untracked' || committed.get(file) === 'A';
		return [{ file, change: isNew ? 'created' : 'changed' }];
	});
}
