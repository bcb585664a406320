import path from 'node:path';
import { kindOf } from '../base/file-kinds.ts';
import { groupBy } from '../base/lists.ts';
import { plural } from '../base/words.ts';
import type { Report } from '../report/report.ts';
import { constructs } from './constructs.ts';
import type { ConstructKind, Use } from './constructs.ts';

export const statuses = ['done', 'automatic', 'review', 'manual'] as const;
export type FileStatus = (typeof statuses)[number];

/** A reason for a file's status, with its line in the original file where it has one. */
export interface Concern {
	line?: number;
	text: string;
}

export interface MigrationFile {
	file: string;
	package: string;
	status: FileStatus;
	legacy: (Use & { replacement: string; docs: string })[];
	reasons: string[];
	/** The same reasons, with their lines. */
	concerns: Concern[];
	/** The kinds that Svelte's migration would leave. */
	remaining: ConstructKind[];
	/** A published package exports it. */
	public: boolean;
	/** Migrating it changes slots, events or bindings, which its callers rely on. */
	changesApi: boolean;
	/** The callers that fill its slots, listen to its events or bind its props, and so must change with it. */
	movesWith: string[];
}

export type Counts = Record<FileStatus | 'total', number>;

export interface Stage {
	id: 'patch' | 'alone' | 'together' | 'major' | 'declarations';
	title: string;
	/** Each file comes after those that it imports. */
	files: string[];
}

/** The JSON report, as it is printed. Fields may be added, but never changed or removed. */
export interface MigrationReport extends Pick<Report, 'version' | 'status' | 'findings'> {
	/** The share of files that are done, rounded down. */
	percent: number;
	/** Of components and scripts, as are the percentage, the folders and the packages. */
	counts: Counts;
	/** Declaration files with legacy types. They are counted separately, since they can outnumber the components. */
	declarations: number;
	constructs: { kind: ConstructKind; uses: number; files: number }[];
	folders: ({ folder: string } & Counts)[];
	packages: ({ package: string } & Counts)[];
	order: Stage[];
	files: MigrationFile[];
}

export const isDeclaration = ({ file }: MigrationFile): boolean => kindOf(file) === 'declaration';

export const describeDeclarations = ({ declarations }: MigrationReport): string =>
	declarations > 0 ? `Not counted above: ${plural(declarations, 'declaration file')} with legacy types.` : '';

export function countStatuses(files: MigrationFile[]): Counts {
	const counts = { total: files.length, done: 0, automatic: 0, review: 0, manual: 0 };
	for (const { status } of files) counts[status]++;
	return counts;
}

export const percentOf = ({ done, total }: Pick<Counts, 'done' | 'total'>): number =>
	total === 0 ? 100 : Math.floor((done * 100) / total);

type Totals = 'percent' | 'counts' | 'declarations' | 'constructs' | 'folders' | 'packages';

export function totalsOf(all: MigrationFile[]): Pick<MigrationReport, Totals> {
	const files = all.filter((file) => !isDeclaration(file));
	const counts = countStatuses(files);
	const uses = groupBy(
		all.flatMap(({ file, legacy }) => legacy.map(({ kind }) => ({ kind, file }))),
		({ kind }) => kind
	);
	const mostLeft = (a: Counts, b: Counts): number => b.total - b.done - (a.total - a.done);
	return {
		percent: percentOf(counts),
		counts,
		declarations: all.length - files.length,
		constructs: [...uses]
			.map(([kind, group]) => ({
				kind,
				uses: group.length,
				files: new Set(group.map(({ file }) => file)).size
			}))
			.sort((a, b) => b.uses - a.uses),
		folders: [...groupBy(files, ({ file }) => path.posix.dirname(file))]
			.map(([folder, group]) => ({ folder, ...countStatuses(group) }))
			.sort(mostLeft),
		packages: [...groupBy(files, (file) => file.package)]
			.map(([name, group]) => ({ package: name, ...countStatuses(group) }))
			.sort(mostLeft)
	};
}

export const statusMeanings: Record<FileStatus, string> = {
	done: 'no legacy syntax',
	automatic: 'converts in ways that are known to keep its behaviour',
	review: 'converts, but may behave differently, keeps legacy syntax or affects its callers',
	manual: 'must be converted by hand'
};

export const describeConcern = ({ line, text }: Concern): string =>
	line === undefined ? text : `line ${line}: ${text}`;

export const describeUse = ({ kind, detail }: Use): string =>
	constructs[kind].name + (detail ? ` (${detail})` : '');
