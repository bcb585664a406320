// What the collector asks of TypeScript's child process.
import type { CheckedFiles, Examination, KnownTypes } from './evidence.ts';
import { areOnlyTypes } from './only-types.ts';
import { ConsumerProgram } from './program.ts';
import type { ConsumerView } from './protocol.ts';
import { errorsInDeclarations } from './reuse/recheck.ts';
import { findDiagnostics } from './type-errors.ts';
import { declaredNames, declaredValues } from './values.ts';

async function examine({
	earlier,
	...view
}: ConsumerView & { earlier?: CheckedFiles }): Promise<Omit<KnownTypes, 'key'>> {
	const consumer = new ConsumerProgram(view);
	const { errors, checked } = errorsInDeclarations(consumer, earlier);
	const examination: Examination = {
		diagnostics: findDiagnostics(consumer, errors),
		values: Object.fromEntries(view.roots.map((root) => [root, declaredValues(consumer, root)])),
		names: declaredNames(consumer),
		// Svelte's parser takes a while to load, and few packages need it.
		mismatchedProps:
			view.writtenComponents.length > 0 ? (await import('./props.ts')).findMismatchedProps(consumer) : [],
		unavailable: [...consumer.unavailable]
	};
	return { examination, checked, reads: consumer.reads };
}

export const tasks = { areOnlyTypes, examine };
