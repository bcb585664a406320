import type { BuildRecord, PreviousBuild } from '../build/incremental/previous-build.ts';
import type { Release } from '../collect/api/release.ts';
import type { CollectOptions } from '../collect/collector.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import type { CacheState, Finding, Outcome } from '../findings/finding.ts';
import type { TarballContents } from '../project/packing/contents.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';

/** Results by their inputs: the cache, or its stand-in while watching. */
export interface ResultCache {
	/** Never throws for the cache's sake: whatever goes wrong with it is a miss, with the reason. */
	lookUp(pkg: GatedPackage, options: CacheOptions): Promise<Lookup>;
}

export interface CacheOptions extends Omit<CollectOptions, 'timeout'> {
	cache: boolean | 'restore-only';
	force: boolean;
	'cache-config'?: string;
	/** Whether the public API will be compared. It is no part of the key. */
	wantsRelease: boolean;
	/** Whether a hit must serve to make the tarball. It is no part of the key. */
	wantsTarball: boolean;
	/** Whether the outputs may be published, and so must not come from an incremental build. */
	mayPublish: boolean;
}

export interface Lookup {
	state: CacheState;
	reason: string;
	/** On a hit. The outputs are in place by then. */
	outcome?: Outcome;
	/** On a hit, if it is wanted. */
	release?: Release;
	/** On a hit, if the tarball is wanted. */
	contents?: TarballContents;
	/** Without a hit: an earlier run's work with the same tools, which holds for what has not changed. */
	previous?: PreviousBuild;
	/** Without a hit: only examples or settings have changed, so the outputs of that earlier run are in place, and serve. */
	restored?: { isIncremental: boolean };
	/** Why there is none, although the package has an entry. */
	whyNoPrevious?: string;
	/** Keeps the result for the next look-up. Absent where nothing may be kept. */
	save?: (result: CheckResult) => Promise<void>;
	/** Present where the caller will check again by itself. It is told the inputs that changed during the check. */
	checkAgain?: (changed: string[]) => void;
	/** What the gate found in another commit, if that is known. */
	resultAt?: (commit: string) => Promise<PastResult | undefined>;
	/** The sizes of what `id` stands for, which are measured only once under this configuration. */
	keptSizes?: (id: unknown, measure: () => Promise<Sizes>) => Promise<Sizes>;
}

export interface PastResult {
	findings: Finding[];
	size?: Sizes;
	/** If it is wanted, and could be read. */
	release?: Release;
}

/** A result that is worth keeping. */
export interface CheckResult extends BuildRecord {
	outcome: Outcome;
	release: Release;
	contents: TarballContents;
}

export const noCache = (reason: string): ResultCache => ({
	lookUp: () => Promise.resolve({ state: 'skipped', reason })
});
