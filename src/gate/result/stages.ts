import type { Builder } from '../../build/builder.ts';
import type { ResultCache } from '../../cache/result-cache.ts';
import type { Changes } from '../../compare/changes.ts';
import type { Log } from '../../core/log.ts';
import type { Options } from '../../options/schema.ts';
import type { WorkTree } from '../../workspace/work-tree.ts';
import type { ApiRun } from '../api-subject.ts';
import type { Checkout } from '../plan.ts';
import type { Standby } from '../standby.ts';

/** The stages as the packages of one run share them. */
export interface Stages {
	checkout: Checkout;
	cacheFor: (options: Options) => ResultCache;
	builder: Builder;
	standby?: Standby;
	/** Why this run's outputs may be published, if they may. */
	publishing: string | undefined;
	/** Absent where a change to the work tree cannot be laid at the build's door. */
	tree: WorkTree | undefined;
	/** The changes since the base, or why they are unknown. Absent without a comparison. */
	changes: Changes | string | undefined;
	api: ApiRun;
	log: Log;
}
