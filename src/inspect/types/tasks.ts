// What the type checker's child process does.
import { warmUp } from './compiler.ts';
import { findFaults } from './faults.ts';
import { ConsumerProgram } from './program.ts';
import type { ConsumerView, Examination } from './protocol.ts';
import { declaredValues } from './values.ts';

/** Kept, so that a further question costs no second program. */
let open: { key: string; consumer: ConsumerProgram } | undefined;

function programOf(view: ConsumerView): ConsumerProgram {
	const key = JSON.stringify(view);
	if (open?.key !== key) open = { key, consumer: new ConsumerProgram(view) };
	return open.consumer;
}

async function examine(view: ConsumerView): Promise<Examination> {
	const consumer = programOf(view);
	return {
		faults: findFaults(consumer),
		values: Object.fromEntries(view.roots.map((root) => [root, declaredValues(consumer, root)])),
		// Svelte's parser takes a while to load, and few packages need it.
		ignoredProps: view.handWritten.length > 0 ? (await import('./props.ts')).findIgnoredProps(consumer) : [],
		unavailable: [...consumer.unavailable]
	};
}

export const tasks = { warmUp, examine };
