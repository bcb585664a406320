// What the collector asks of TypeScript's child process.
import type { Examination } from './evidence.ts';
import { areOnlyTypes } from './only-types.ts';
import { ConsumerProgram } from './program.ts';
import type { ConsumerView } from './protocol.ts';
import { findDiagnostics } from './type-errors.ts';
import { declaredNames, declaredValues } from './values.ts';

async function examine(view: ConsumerView): Promise<Examination> {
	const consumer = new ConsumerProgram(view);
	return {
		diagnostics: findDiagnostics(consumer),
		values: Object.fromEntries(view.roots.map((root) => [root, declaredValues(consumer, root)])),
		names: declaredNames(consumer),
		// Svelte's parser takes a while to load, and few packages need it.
		mismatchedProps:
			view.writtenComponents.length > 0 ? (await import('./props.ts')).findMismatchedProps(consumer) : [],
		unavailable: [...consumer.unavailable]
	};
}

export const tasks = { areOnlyTypes, examine };
