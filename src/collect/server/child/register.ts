import nodeModule from 'node:module';
import type { ProbeStart } from '../protocol.ts';
import { loader, resolve } from './hooks.ts';
import type { Hook } from './hooks.ts';

type SynchronousHook<Context, Output> = (
	name: string,
	context: Context,
	next: (name: string, context: Context) => Output
) => Output;

function synchronously<Context, Output>(hook: Hook<Context, Output>): SynchronousHook<Context, Output> {
	return (name, context, next) => {
		const steps = hook(name, context);
		for (let step = steps.next(); ;) {
			if (step.done) return step.value;
			let output: Output;
			try {
				output = next(...step.value);
			} catch (error) {
				step = steps.throw(error);
				continue;
			}
			step = steps.next(output);
		}
	};
}

/** Synchronous hooks save two messages between threads for each module, but need Node 24 and do not mix with Yarn's loader. */
export function registerHooks(start: ProbeStart): void {
	const modern = nodeModule as typeof nodeModule & { registerHooks: (hooks: object) => void };
	if (Number.parseInt(process.versions.node) < 24 || process.versions.pnp)
		nodeModule.register(new URL('server-hooks.js', import.meta.url), { data: start });
	else modern.registerHooks({ resolve: synchronously(resolve), load: synchronously(loader(start)) });
}
