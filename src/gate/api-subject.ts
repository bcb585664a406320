import type { ReleaseHome } from '../api/locate.ts';
import type { Origin } from '../api/registry-choice.ts';
import type { Log } from '../core/log.ts';
import type { Release } from '../model/release.ts';
import type { PackageBase } from './package-base.ts';
import type { TypeScriptHolder } from './typescript-holder.ts';

/** The earlier releases that have been fetched, or why there is none, by where they came from. */
export type FetchedReleases = Map<string, Release | string>;

/** What the comparisons of one run share. */
export interface ApiRun {
	cwd: string;
	hasSeveralPackages: boolean;
	/** Whether a base was named, and could not be had. */
	isBaseLost: boolean;
	fetched: FetchedReleases;
	log: Log;
}

/** A package or a tarball whose public API may be compared. */
export interface ApiSubject {
	/** As changesets name it. */
	name: string;
	/** Absent if it could not be built. */
	release: Release | undefined;
	home: ReleaseHome;
	origin: Origin;
	/** Or why there is none. */
	base: PackageBase | string;
	typeScript: TypeScriptHolder;
	seconds: number;
}
