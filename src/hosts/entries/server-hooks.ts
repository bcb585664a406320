// The server probe's hooks in their asynchronous form, which Node runs on a thread of their own.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import * as hooks from '../../collect/server/child/hooks.ts';
import type { Hook } from '../../collect/server/child/hooks.ts';
import type { ProbeStart } from '../../collect/server/protocol.ts';

async function drive<Context, Output>(
	steps: ReturnType<Hook<Context, Output>>,
	next: (name: string, context: Context) => Output | Promise<Output>
): Promise<Output> {
	for (let step = steps.next(); ;) {
		if (step.done) return step.value;
		const request = step.value;
		step = await (async () => next(...request))().then(
			(output) => steps.next(output),
			(error) => steps.throw(error)
		);
	}
}

let loadHook: ReturnType<typeof hooks.loader>;

export const initialize: InitializeHook<ProbeStart> = (start) => void (loadHook = hooks.loader(start));
export const resolve: ResolveHook = (specifier, context, next) =>
	drive(hooks.resolve(specifier, context), next);
export const load: LoadHook = (url, context, next) => drive(loadHook(url, context), next);
