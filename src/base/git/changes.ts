import { remember } from '../lists.ts';
import type { Hunk } from '../patch.ts';
import { literal } from './repository.ts';
import type { Repository } from './repository.ts';

/** How the work tree differs from a commit. */
export class Changes {
	readonly commit: string;
	readonly deleted: Set<string>;
	private readonly repository: Repository;
	/** Each changed file's path in the commit, or null for one that is new. */
	private readonly formerPaths: Map<string, string | null>;
	private readonly hunks = new Map<string, Promise<Hunk[]>>();

	private constructor(
		repository: Repository,
		commit: string,
		formerPaths: Map<string, string | null>,
		deleted: Set<string>
	) {
		this.repository = repository;
		this.commit = commit;
		this.formerPaths = formerPaths;
		this.deleted = deleted;
	}

	/** A diff between two trees needs no history, so this works in a clone of depth 1. */
	static async since(repository: Repository, commit: string): Promise<Changes> {
		const [fields, untracked] = await Promise.all([
			repository.fields(['diff', '--name-status', '--find-renames', '-z', commit, '--']),
			repository.fields(['ls-files', '-z', '--others', '--exclude-standard'])
		]);
		const formerPaths = new Map<string, string | null>(untracked.map((file) => [file, null]));
		const deleted = new Set<string>();
		for (let at = 0; at < fields.length;) {
			const [status, path] = [fields[at++]!, fields[at++]!];
			if (status === 'D') deleted.add(path);
			else formerPaths.set(status.startsWith('R') ? fields[at++]! : path, status === 'A' ? null : path);
		}
		return new Changes(repository, commit, formerPaths, deleted);
	}

	has(file: string): boolean {
		return this.formerPaths.has(file);
	}

	/** The file's path in the commit. Undefined if it is new. */
	formerPath(file: string): string | undefined {
		return this.has(file) ? (this.formerPaths.get(file) ?? undefined) : file;
	}

	/** The file's text in the commit. */
	async formerText(file: string): Promise<string | undefined> {
		const former = this.formerPath(file);
		return former === undefined
			? undefined
			: this.repository.git(['cat-file', 'blob', `${this.commit}:${former}`]);
	}

	/** The line's number in the commit. Undefined if it was added or changed since. */
	async formerLine(file: string, line: number): Promise<number | undefined> {
		const former = this.formerPath(file);
		if (former === undefined) return undefined;
		if (!this.has(file)) return line;
		let shift = 0;
		for (const { newStart, newLines, oldLines } of await remember(this.hunks, file, () =>
			this.diff(file, former)
		)) {
			if (line < newStart) break;
			if (line < newStart + newLines) return undefined;
			shift += oldLines - newLines;
		}
		return line + shift;
	}

	private async diff(file: string, former: string): Promise<Hunk[]> {
		const flags = [
			'--unified=0',
			'--inter-hunk-context=0',
			'--find-renames',
			'--text',
			'--no-color',
			'--no-ext-diff',
			'--no-textconv',
			'--ignore-cr-at-eol'
		];
		const paths = [former, file].map(literal);
		const { hunksOf } = await import('../patch.ts');
		return hunksOf(await this.repository.git(['diff', ...flags, this.commit, '--', ...paths]));
	}
}
