// What the inspection asks of TypeScript's child process.
import type { Examination } from '../../model/type-check.ts';
import { findFaults } from './faults.ts';
import { areOnlyTypes } from './only-types.ts';
import { ConsumerProgram } from './program.ts';
import type { ConsumerView } from './protocol.ts';
import { declaredValues } from './values.ts';

async function examine(view: ConsumerView): Promise<Examination> {
	const consumer = new ConsumerProgram(view);
	return {
		faults: findFaults(consumer),
		values: Object.fromEntries(view.roots.map((root) => [root, declaredValues(consumer, root)])),
		// Svelte's parser takes a while to load, and few packages need it.
		ignoredProps: view.handWritten.length > 0 ? (await import('./props.ts')).findIgnoredProps(consumer) : [],
		unavailable: [...consumer.unavailable]
	};
}

export const tasks = { areOnlyTypes, examine };
