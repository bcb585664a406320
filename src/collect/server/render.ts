// In the probe: finds the components that the entries export, and renders each with no props.
import { browserGlobals } from '../../base/syntax/global-names.ts';
import { describeThrown } from './protocol.ts';
import type { RenderOutcome, Thrown } from './protocol.ts';

/** `render` of `svelte/server`. Before Svelte 5, each component has its own. */
export type Render = (component: unknown, options: { props: object }) => { body: string };

/** The files of the components among the exports, and in the namespaces and objects within those. */
export function exportedComponents(modules: object[], files: ReadonlyMap<unknown, string>): Set<string> {
	const seen = new Set<unknown>(modules);
	for (const value of seen) {
		const isContainer =
			files.has(value) || [null, Object.prototype].includes(Object.getPrototypeOf(value) as object | null);
		if (!isContainer) continue;
		// Through descriptors, so that no getter runs.
		for (const { value: member } of Object.values(Object.getOwnPropertyDescriptors(value)))
			if (Object(member) === member) seen.add(member);
	}
	return new Set([...seen].flatMap((value) => files.get(value) ?? []));
}

function attempt(work: () => unknown): Thrown | undefined {
	try {
		work();
		return undefined;
	} catch (error) {
		return describeThrown(error);
	}
}

/** With these no default runs, and what is optional is plainly absent. */
const nullProps = new Proxy(
	{},
	{ get: (_target, key) => (typeof key === 'string' && !key.startsWith('$$') ? null : undefined) }
);

export function renderComponent(
	component: unknown,
	render: Render | undefined,
	defaultExports: ReadonlyMap<string, unknown>
): Omit<RenderOutcome, 'component'> {
	const renderWith = (props: object): Thrown | undefined =>
		attempt(() =>
			render
				? render(component, { props }).body
				: (component as { render: (props: object) => unknown }).render(props)
		);
	const thrown = renderWith({});
	if (!thrown) return { rendered: true };

	const global = /^(\w+) is not defined$/.exec(thrown.message)?.[1];
	if (thrown.name === 'ReferenceError' && global && browserGlobals.has(global)) {
		// A store starts only once, so a second render may pass whatever its props. A third tells.
		const isUpToProps = !renderWith(nullProps) && renderWith({}) !== undefined;
		return { rendered: false, stack: thrown.stack, global, isUpToProps };
	}

	const callee = /^([\w$.]+) is not a (?:function|constructor)/.exec(thrown.message)?.[1];
	if (thrown.name !== 'TypeError' || !callee) return { rendered: false };
	const [local, ...members] = callee.split('.');
	const isCallable = (start: unknown): boolean =>
		typeof members.reduce((value, key) => fieldOf(value, key), start) === 'function';
	const specifiers = [...defaultExports]
		.filter(([, value]) => !isCallable(value) && isCallable(fieldOf(value, 'default')))
		.map(([specifier]) => specifier);
	return { rendered: false, stack: thrown.stack, wrapped: { local: local!, specifiers } };
}

const fieldOf = (value: unknown, key: string): unknown => (Object(value) as Record<string, unknown>)[key];
