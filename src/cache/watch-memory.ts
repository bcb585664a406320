import type { FileFacts } from '../analysis/facts.ts';
import { isUnread, ownerOf } from './inputs.ts';
import type { InputScope } from './inputs.ts';
import type { Outcome } from '../findings/finding.ts';
import { digest } from '../core/hash.ts';
import type { Lookup, Result } from './commit-cache.ts';
import type { Job } from '../plan/planned-package.ts';
import { inputScopeOf } from './key-parts.ts';

interface Remembered {
	analysis: Map<string, FileFacts>;
	/** Gone once one of its inputs has changed. */
	outcome?: Outcome;
	/** The options under which it holds. */
	signature: string;
	scope?: InputScope;
}

const signatureOf = ({ plan, settings }: Job): string => digest([plan.steps, settings.options.typecheck]);

/** Stands in for the cache while watching, when the workspace is never clean. */
export class WatchMemory {
	/** Whether any package has a build step that could write to the sources. */
	buildsMayWrite = false;
	private readonly packages = new Map<string, Remembered>();

	recall(job: Job): Lookup {
		this.buildsMayWrite ||= !job.plan.known;
		const { outcome, signature, analysis } = this.packages.get(job.project.dir) ?? {};
		if (outcome && signature === signatureOf(job))
			return { state: 'hit', reason: 'nothing that the package reads has changed', outcome };
		return {
			state: 'miss',
			reason: analysis ? 'the package has changed' : 'this is the first check',
			analysis
		};
	}

	async remember(job: Job, { outcome, analysis, readAsExpected }: Result): Promise<void> {
		const scope = readAsExpected ? await inputScopeOf(job) : undefined;
		this.packages.set(job.project.dir, { outcome, analysis, signature: signatureOf(job), scope });
	}

	/** Drops the results that changes to these files could alter. Settings apply to a remembered result as to a new one. */
	forget(files: string[]): void {
		for (const remembered of this.packages.values()) {
			const { scope } = remembered;
			const isInput = (file: string): boolean =>
				!/(^|\/)svelte-gate\.json$/.test(file) &&
				(!scope || !(ownerOf(scope)(file) ?? isUnread(file, scope)));
			if (files.some(isInput)) delete remembered.outcome;
		}
	}
}
