import { Workers } from '../../base/process/workers.ts';
import type { TaskRunner, TaskTable } from '../../base/process/workers.ts';
import { findInstalled, projectEnvironment } from '../../project/installed.ts';
import type { Installed } from '../../project/installed.ts';

export interface TypeScriptOptions {
	/** The folder whose TypeScript and dependencies are used. */
	home: string;
	env: NodeJS.ProcessEnv;
	seconds: number;
}

/** Before 5 there is no `bundler` resolution, and the native 7 has only a command line. */
export const hasClassicApi = ({ version }: Installed): boolean => /^[56]\./.test(version);

/** The project's TypeScript in a child process, which starts when first needed and keeps what it has parsed until it is closed. */
export class TypeScriptProcess {
	readonly options: TypeScriptOptions;
	private readonly workers: TaskRunner<Record<string, (input: unknown) => unknown>>;
	private found?: Promise<Installed | undefined>;
	private isClosed = false;

	/** A `runner` replaces the child process. */
	constructor(home: string, seconds: number, runner?: TaskRunner<TaskTable>) {
		const env = projectEnvironment(home);
		this.options = { home, env, seconds };
		this.workers = runner ?? new Workers({ script: 'type-checker.js', size: 1, cwd: home, env });
	}

	typescript(): Promise<Installed | undefined> {
		return (this.found ??= findInstalled(this.options.home, ['typescript']).then((found) =>
			found.get('typescript')
		));
	}

	/** Loads TypeScript while something else runs. What fails here fails again, and is reported, in `run`. */
	warmUp(dependencies: string[]): void {
		const { home, seconds } = this.options;
		const load = async (): Promise<void> => {
			const found = await this.typescript();
			if (!found || !hasClassicApi(found) || this.isClosed) return;
			await this.workers.run(
				'warmUp',
				{ typescript: found.dir, home, dependencies },
				{ doing: 'loading TypeScript', seconds }
			);
		};
		void Promise.allSettled([load()]);
	}

	/** Runs one of the tasks that `entries/type-checker.ts` serves. The caller names the table that it is in. */
	run<Tasks extends Record<Name, (input: never) => unknown>, Name extends string>(
		name: Name,
		input: Parameters<Tasks[Name]>[0],
		doing: string,
		seconds = this.options.seconds
	): Promise<Awaited<ReturnType<Tasks[Name]>>> {
		const result = this.workers.run(name, input, { doing, seconds });
		return result as Promise<Awaited<ReturnType<Tasks[Name]>>>;
	}

	close(): Promise<void> {
		this.isClosed = true;
		return this.workers.close();
	}
}
