// Finds the components that an entry exports, and renders one.
import type { Module } from '../protocol.ts';
import { sleep } from './isolate.ts';
import { hung, inTime } from './time-limit.ts';

/** The files of the components among the exports, and in the namespaces and objects that those hold. */
export function exportedComponents(entry: Module, files: ReadonlyMap<unknown, string>): Set<string> {
	const seen = new Set<unknown>([entry]);
	for (const value of seen) {
		const isHolder =
			files.has(value) || [null, Object.prototype].includes(Object.getPrototypeOf(value) as object | null);
		if (!isHolder) continue;
		// Vite's modules hold their exports in getters. No other getter is run.
		const members: unknown[] =
			Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === 'Module'
				? Object.values(value as Module)
				: Object.values(Object.getOwnPropertyDescriptors(value)).map((each): unknown => each.value);
		for (const member of members) if (Object(member) === member) seen.add(member);
	}
	return new Set([...seen].flatMap((value) => files.get(value) ?? []));
}

export interface Markup {
	html: string;
	head: string;
}

export type Render = (component: unknown, props: object) => Promise<Markup | typeof hung>;

const asyncMilliseconds = 3000;

/** `server` is `svelte/server`. Before Svelte 5 there is none, and each component renders itself. */
export function renderer(server: Module | undefined, isAsync: boolean): Render {
	type Output = Markup & { body?: string };
	const render = server?.render as ((component: unknown, options: object) => Output) | undefined;
	const markupOf = (output: Output): Markup => ({ html: output.body ?? output.html, head: output.head });
	return async (component, props) => {
		const start = (): Output =>
			render
				? render(component, { props })
				: (component as { render: (props: object) => Output }).render(props);
		if (!isAsync) return inTime(() => markupOf(start()));
		const timeUp = sleep(asyncMilliseconds).then((): typeof hung => hung);
		return Promise.race([Promise.resolve(start()).then(markupOf), timeUp]);
	};
}

/** With these no default runs, and what is optional is plainly absent. */
export const nullProps = new Proxy(
	{},
	{ get: (_target, key) => (typeof key === 'string' && !key.startsWith('$$') ? null : undefined) }
);
