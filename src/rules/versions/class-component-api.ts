import type { ClassApiUse } from '../../base/syntax/class-api.ts';
import { findComponent } from '../../base/syntax/origins.ts';
import { constructsOf, graphOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { defineRule, error, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { filesForEveryVersion } from './shared/entries.ts';
import { allowsSvelte4 } from './shared/ranges.ts';

const replacements: Partial<Record<ClassApiUse['kind'], string>> = {
	new: 'Use `mount(Component, options)` from `svelte`',
	render: 'Use `render(Component, options)` from `svelte/server`',
	$set: 'Pass a `$state` object as the props of `mount`, and change that',
	$on: 'Pass a callback prop, or `events` to `mount`',
	$destroy: 'Use `unmount(instance)` from `svelte`'
};

/** Svelte 4 has no `svelte/server`, so bundlers fail on any import of it, however it is guarded. */
const renderOnBoth =
	'Use `render(Component, options)` from `svelte/server` in a new entry named `./svelte5`, since the range also allows Svelte 4, which lacks that module. Or drop one of the two from the range, which is a breaking change.';

export default defineRule({
	id: 'class-component-api',
	summary:
		'`new App(...)`, `App.render`, `$set`, `$on` or `$destroy` is used, and the peer range allows Svelte 5.',
	why: "Components are functions in Svelte 5. A file that checks Svelte's version is not reported.",
	fix: 'Use `mount`, `unmount` and `render`. Svelte 4 lacks them, so check the version first if the range allows it.',
	variants: {
		usual: error('Svelte 5 apps that run the line'),
		render: error('Svelte 5 apps that run the line', '`App.render`'),
		instance: error('Svelte 5 apps that run the line', '`$set`, `$on` or `$destroy` on a mounted component'),
		parameter: warning('Callers who pass a Svelte 5 component', 'The same on a parameter')
	},
	needs: ['files'],
	check({ files }) {
		if (!allowsSvelte5(files.manifest)) return [];
		const forSvelte5 = filesForEveryVersion(files, /(^|\/)(svelte-?[34]|v[34]|legacy)($|\/)/);
		const applies = (file: string): boolean => forSvelte5.has(file) && !checksVersion(files, file);
		const graph = graphOf(files);

		const onComponents = [...files.facts].flatMap(([file, { classApi }]) =>
			classApi
				// The finding at `new` covers the calls on its instance.
				.filter(({ kind, instance }) => replacements[kind] && instance !== 'new')
				.filter(({ origin }) => findComponent(graph, file, origin) && applies(file))
				.map(({ kind, text, offset }): RuleFinding<'render' | 'instance'> => ({
					variant: kind === 'new' ? undefined : kind === 'render' ? kind : 'instance',
					subject: text,
					cause: kind,
					message: `\`${text}\` treats a component as a class, which fails in Svelte 5, and the peer range allows Svelte 5.`,
					fix: kind === 'render' && allowsSvelte4(files) ? renderOnBoth : fixFor(files, replacements[kind]!),
					at: { file, offset }
				}))
		);
		// The instances of Vue and of `createClassComponent` have these methods too.
		const hasOtherInstances = files.edges.some(
			({ specifier, names }) =>
				specifier === 'vue' || names.some(({ name }) => name.endsWith('ClassComponent'))
		);
		const onParameters = constructsOf(files, 'instance-method')
			.filter(({ file }) => !hasOtherInstances && applies(file))
			.map(({ file, offset, detail }): RuleFinding<'parameter'> => ({
				variant: 'parameter',
				subject: detail,
				message: `\`${detail}\` fails if callers pass a Svelte 5 component, and the peer range allows Svelte 5.`,
				fix: fixFor(files, 'Use `mount` and `unmount` from `svelte`'),
				at: { file, offset }
			}));
		return [...onComponents, ...onParameters];
	}
});

/** A file that reads Svelte's version, or imports all of `svelte` to look for `mount`, handles both APIs. */
function checksVersion({ edgesFrom }: Model, file: string): boolean {
	return (edgesFrom.get(file) ?? []).some(
		({ specifier, kind, names }) =>
			kind !== 'type' &&
			(names.some(({ name }) => name === 'VERSION') ||
				(specifier === 'svelte' && (kind === 'dynamic' || names.some(({ name }) => name === '*'))))
	);
}

/** Svelte 4 lacks the replacements, and a named import of one fails its build. */
function fixFor(model: Model, replacement: string): string {
	return allowsSvelte4(model)
		? `${replacement}, but only on Svelte 5, since the range also allows Svelte 4: write \`import * as svelte from 'svelte'\`, and keep the present code where \`'mount' in svelte\` is false. Or drop one of the two from the range, which is a breaking change.`
		: `${replacement}.`;
}
