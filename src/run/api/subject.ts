import type { Result } from '../../base/result.ts';
import type { ReleaseHome } from '../../collect/api/locate.ts';
import type { Origin } from '../../collect/api/registry-choice.ts';
import type { Release } from '../../collect/api/release.ts';
import type { TypeScriptProcess } from '../../collect/typescript/process.ts';
import type { Options } from '../../options/schema.ts';
import type { Settings } from '../../options/settings.ts';
import type { PackageBase } from '../base.ts';
import type { EarlierRelease } from '../context.ts';
import type { Summary } from '../section.ts';

/** A package or a tarball whose public API is compared. */
export interface ApiSubject {
	/** Its name is the one that changesets use. It is given the comparison. */
	summary: Summary;
	/** Absent if it could not be built. */
	release: Release | undefined;
	home: ReleaseHome;
	origin: Origin;
	base: Result<PackageBase>;
	typescript: TypeScriptProcess;
	options: Options;
	settings: Settings;
	/** Set once `against` has led to one. */
	earlier?: EarlierRelease;
}
