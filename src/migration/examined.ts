import type { ClassApiUse } from '../base/syntax/class-api.ts';
import type { Position } from '../base/text.ts';
import type { Concern } from './report.ts';
import type { DryRun } from './worker/dry-run.ts';
import type { ExportFacts } from './worker/export-effects.ts';
import type { Inventory } from './worker/inventory.ts';
import type { Relations } from './worker/relations.ts';

/** What can be learned from one file alone. */
export interface Examined extends Inventory {
	classApi: (ClassApiUse & Position)[];
	/** Of a component. */
	relations?: Relations;
	/** Of a script: its exported functions and stores. */
	exported?: Record<string, ExportFacts>;
	dryRun?: DryRun;
	/** Why the file could not be examined. */
	unreadable?: Concern;
}

export function unexamined(unreadable?: Concern): Examined {
	return { uses: [], imports: [], classApi: [], unreadable };
}
