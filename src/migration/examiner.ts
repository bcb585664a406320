import { isUtf8 } from 'node:buffer';
import os from 'node:os';
import path from 'node:path';
import { messageOf } from '../base/errors.ts';
import { kindOf } from '../base/file-kinds.ts';
import { limits } from '../base/limits.ts';
import { remember } from '../base/lists.ts';
import { Workers } from '../base/process/workers.ts';
import { decode, isUtf16, readBytes } from '../base/text.ts';
import { firstLine } from '../base/words.ts';
import { findInstalled, projectEnvironment } from '../project/installed.ts';
import { unexamined } from './examined.ts';
import type { Examined } from './examined.ts';
import type { Packages } from './graph.ts';
import type { ExamineJob, MigrationTasks } from './worker/examine.ts';

/** Some releases of `migrate` can loop for ever. A large component takes well under a second. */
const secondsPerFile = 20;
const filesPerWorker = 60;

const withLf = (text: string): string => text.replaceAll('\r\n', '\n');

/** Examines files in child processes. Whatever goes wrong with one is that file's result. */
export class Examiner {
	/** Each component as it is on disk. */
	readonly originals = new Map<string, string>();
	private readonly packages: Packages;
	private readonly seconds: number;
	private readonly workers: Workers<MigrationTasks>;
	private readonly migrators = new Map<string, Promise<ExamineJob['migrator']>>();

	constructor(packages: Packages, fileCount: number, timeout: number) {
		this.packages = packages;
		this.seconds = Math.min(secondsPerFile, timeout);
		const size = Math.min(os.availableParallelism(), Math.ceil(fileCount / filesPerWorker) || 1);
		const cwd = packages.root;
		this.workers = new Workers({ script: 'migration-worker.js', size, cwd, env: projectEnvironment(cwd) });
	}

	/** A file that is examined only as a caller is not converted. */
	async examineFile(file: string, role?: 'as a caller'): Promise<Examined> {
		const absolute = path.join(this.packages.root, file);
		let bytes: Buffer;
		try {
			bytes = readBytes(absolute, limits.componentBytes);
		} catch (error) {
			return unexamined({ text: `It cannot be read: ${messageOf(error).replace(absolute, 'it')}` });
		}
		const text = decode(bytes);
		if (kindOf(file) !== 'component') return this.examineScript(file, text);
		if (role) return this.examineText(file, text);

		const failedDryRun = async (failure: string): Promise<Examined> => ({
			...(await this.examineText(file, text)),
			dryRun: { failures: [{ text: failure }], remaining: [], bindable: {} }
		});
		const isPatchable = isUtf8(bytes) && !isUtf16(bytes);
		this.originals.set(file, isPatchable ? bytes.toString() : text);
		if (!isPatchable) return failedDryRun('It is not saved as UTF-8, which Svelte needs');
		try {
			return await this.run({ file, text: withLf(text), migrator: await this.migratorFor(file) });
		} catch (error) {
			return failedDryRun(`Svelte's migration did not finish: ${firstLine(messageOf(error))}`);
		}
	}

	private async examineScript(file: string, text: string): Promise<Examined> {
		// Without an import or an export, a script cannot affect any component.
		if (!/\b(import|require|export)\b/.test(text)) return unexamined();
		const examined = await this.examineText(file, text);
		// A script that cannot be parsed and never mentions Svelte must not prevent 100%.
		return examined.unreadable && !/svelte/i.test(text) ? unexamined() : examined;
	}

	/** Without a dry run of the migration. */
	examineText(file: string, text: string): Promise<Examined> {
		return this.run({ file, text: withLf(text) }).catch((error) =>
			unexamined({ text: `It cannot be examined: ${firstLine(messageOf(error))}` })
		);
	}

	private run(job: ExamineJob): Promise<Examined> {
		return this.workers.run('examine', job, { doing: 'migrating it', seconds: this.seconds });
	}

	/** The project's compiler where it can migrate, since `sv migrate` would use that one too. */
	private migratorFor(file: string): Promise<ExamineJob['migrator']> {
		const dir = this.packages.of(file)?.dir ?? this.packages.root;
		return remember(this.migrators, dir, async () => {
			const svelte = (await findInstalled(dir, ['svelte'])).get('svelte');
			return Number.parseInt(svelte?.version ?? '0') >= 5 ? { dir } : 'bundled';
		});
	}

	close(): Promise<void> {
		return this.workers.close();
	}
}
