import type { TypeScriptProcess } from '../analysis/typescript/process.ts';
import type { JsonDocument } from '../core/json.ts';
import type { ApiChange } from '../findings/api.ts';
import type { Skip } from '../findings/finding.ts';
import type { Release } from '../model/release.ts';

/** Where the current release is edited. */
export interface ReleaseHome {
	/** What its `sources` are relative to. */
	root: string;
	/** Its package.json. */
	document: JsonDocument;
}

/** How the public API of `current` differs from that of `earlier`. TypeScript starts only if their declarations differ. */
export function compareReleases(
	earlier: Release,
	current: Release,
	home: ReleaseHome,
	typeScript: TypeScriptProcess
): Promise<{ changes: ApiChange[]; skipped: Skip[] }> {
	throw new Error('Being written');
}
