import { Workers } from '../../core/workers.ts';
import { findInstalled } from '../../project/installed.ts';
import type { Installed } from '../../project/installed.ts';
import type { ConsumerView, Examination } from './protocol.ts';
import type { tasks } from './tasks.ts';

export interface CheckerOptions {
	/** The folder whose TypeScript and dependencies are used. */
	home: string;
	env: NodeJS.ProcessEnv;
	seconds: number;
}

/** Before 5 there is no `bundler` resolution, and the native 7 has only a command line. */
export const hasClassicApi = ({ version }: Installed): boolean => /^[56]\./.test(version);

/** The project's TypeScript in a child process, which starts when first needed and keeps its program until it is closed. */
export class TypeChecker {
	readonly options: CheckerOptions;
	private readonly workers: Workers<typeof tasks>;
	private found?: Promise<Installed | undefined>;
	private isClosed = false;

	constructor(options: CheckerOptions) {
		this.options = options;
		this.workers = new Workers({ script: 'type-checker.js', size: 1, cwd: options.home, env: options.env });
	}

	typescript(): Promise<Installed | undefined> {
		return (this.found ??= findInstalled(this.options.home, ['typescript']).then((found) =>
			found.get('typescript')
		));
	}

	/** Loads TypeScript while something else runs. What fails here fails again, and is reported, in `examine`. */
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

	examine(view: ConsumerView): Promise<Examination> {
		return this.workers.run('examine', view, { doing: 'checking the types', seconds: this.options.seconds });
	}

	close(): Promise<void> {
		this.isClosed = true;
		return this.workers.close();
	}
}
