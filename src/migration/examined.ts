import type { ClassApiUse } from '../base/syntax/class-api.ts';
import type { Position } from '../base/text.ts';
import type { Effect } from './worker/helpers.ts';
import type { Inventory } from './worker/inventory.ts';
import type { Relations } from './worker/relations.ts';
import type { Trial } from './worker/trial.ts';

/** All that one file says about itself. */
export interface Examined extends Inventory {
	classApi: (ClassApiUse & Position)[];
	/** Of a component. */
	relations?: Relations;
	/** Of a script: what each exported function does besides giving a value. */
	effects?: Record<string, Effect>;
	trial?: Trial;
	/** Why nothing is known of the file. */
	unreadable?: string;
	unreadableLine?: number;
}

export function unexamined(unreadable?: string): Examined {
	return {
		uses: [],
		imports: [],
		classApi: [],
		surface: { namedSlots: [], slotProps: false, events: false, props: [] },
		unreadable
	};
}
