import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../core/paths.ts';
import { Repository } from './repository.ts';

export type DirtyState = 'modified' | 'staged' | 'deleted' | 'untracked' | 'in conflict';

export interface DirtyFile {
	state: DirtyState;
	/** Stands for the contents, which are never kept. */
	stamp: string;
}

/** The work tree at one moment: a commit, and every path that differs from it. */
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
	const [head, dirty] = await Promise.all([repository.commit('HEAD'), dirtyFiles(repository)]);
	return head === undefined ? undefined : { head, dirty };
}

async function dirtyFiles(repository: Repository): Promise<Map<string, DirtyFile>> {
	const args = [
		'status',
		'--porcelain',
		'-z',
		'--untracked-files=all',
		'--no-renames',
		'--ignore-submodules=none'
	];
	const dirty = new Map<string, DirtyFile>();
	for (const entry of await repository.fields(args)) {
		const state = stateOf(entry.slice(0, 2));
		const listed = entry.slice(3).replace(/\/$/, '');
		// Installed packages that nobody ignored are one oversight, not thousands.
		const file = state === 'untracked' ? listed.replace(/(?<=(^|\/)node_modules)\/.*/s, '') : listed;
		if (dirty.has(file)) continue;

		const absolute = path.join(repository.root, file);
		const isSubmodule = state !== 'untracked' && statOf(path.join(absolute, '.git'));
		const inner = isSubmodule ? await dirtyFiles(new Repository(absolute)) : undefined;
		if (inner?.size) for (const [name, value] of inner) dirty.set(`${file}/${name}`, value);
		else dirty.set(file, { state, stamp: stampOf(absolute) });
	}
	return dirty;
}

function stateOf(code: string): DirtyState {
	if (code === '??') return 'untracked';
	if (/U|AA|DD/.test(code)) return 'in conflict';
	if (code.includes('D')) return 'deleted';
	return code.startsWith(' ') ? 'modified' : 'staged';
}

const absent = 'absent';

/** A value that changes when the file does. Links are not followed. */
export function stampOf(file: string): string {
	const stats = statOf(file, 'keep');
	if (!stats) return absent;
	if (stats.isSymbolicLink()) return `link ${fs.readlinkSync(file)}`;
	if (!stats.isFile()) return 'folder';

	// In pieces, because a stray download may not fit in memory.
	const hash = createHash('sha256');
	const piece = Buffer.allocUnsafe(Math.min(stats.size + 1, 1 << 20));
	const handle = fs.openSync(file, 'r');
	try {
		for (let read; (read = fs.readSync(handle, piece)) > 0;) hash.update(piece.subarray(0, read));
	} finally {
		fs.closeSync(handle);
	}
	return `${stats.mode & 0o100 ? 'executable' : 'file'} ${hash.digest('hex')}`;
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
