export interface Construct {
	/** As people write it. */
	name: string;
	replacement: string;
	docs: string;
}

const construct = (name: string, replacement: string, page: string): Construct => ({
	name,
	replacement,
	docs: `https://svelte.dev/docs/svelte/${page}`
});

/** Every kind of legacy use. The keys are public: they are the `kind` in the JSON report. */
export const constructs = {
	'export-let': construct('export let', '`$props()`', 'legacy-export-let'),
	'reactive-let': construct('implicitly reactive let', '`$state()`', 'legacy-let'),
	'reactive-statement': construct('$:', '`$derived()` or `$effect()`', 'legacy-reactive-assignments'),
	'all-props': construct('$$props', '`let props = $props()`', 'legacy-$$props-and-$$restProps'),
	'rest-props': construct('$$restProps', '`let { ...rest } = $props()`', 'legacy-$$props-and-$$restProps'),
	'slots-object': construct('$$slots', 'a check of the snippet prop', 'legacy-$$slots'),
	'event-directive': construct('on:event={handler}', 'an `onevent` attribute or callback prop', 'legacy-on'),
	'event-modifiers': construct(
		'on:event|modifier',
		"an `onevent` handler that does the modifier's work",
		'legacy-on'
	),
	'event-forwarding': construct('forwarded on:event', 'a callback prop, or spread props', 'legacy-on'),
	'event-dispatcher': construct('createEventDispatcher', 'callback props', 'legacy-on'),
	slot: construct('<slot>', '`{@render}` of a snippet prop', 'legacy-slots'),
	'slot-attribute': construct('slot="..."', '`{#snippet}`', 'legacy-slots'),
	'let-directive': construct('let:', "a snippet's parameters", 'legacy-slots'),
	'svelte-fragment': construct('<svelte:fragment>', '`{#snippet}`', 'legacy-svelte-fragment'),
	'svelte-component': construct('<svelte:component>', 'the variable as a tag', 'legacy-svelte-component'),
	'svelte-self': construct('<svelte:self>', 'an import of the component itself', 'legacy-svelte-self'),
	'context-module': construct('context="module"', '`<script module>`', 'svelte-files'),
	'update-hook': construct('beforeUpdate, afterUpdate', '`$effect.pre()` or `$effect()`', 'lifecycle-hooks'),
	'component-option': construct(
		'accessors, immutable, runes={false}',
		'component exports or `$state.raw()`',
		'svelte-options'
	),
	'legacy-shim': construct('svelte/legacy shim', 'an effect or a plain handler', 'svelte-legacy'),
	'task-comment': construct(
		'@migration-task comment',
		'the change that the comment describes',
		'v5-migration-guide'
	),
	'component-new': construct('new Component()', '`mount()`', 'legacy-component-api'),
	'component-hydrate': construct('hydrate: true', '`hydrate()`', 'legacy-component-api'),
	'component-set': construct('instance.$set()', 'a `$state` object as the props', 'legacy-component-api'),
	'component-on': construct('instance.$on()', 'a callback prop', 'legacy-component-api'),
	'component-destroy': construct('instance.$destroy()', '`unmount()`', 'legacy-component-api'),
	'component-prop': construct(
		'instance.prop',
		'a `$state` object as the props, or a component export',
		'legacy-component-api'
	),
	'component-render': construct(
		'Component.render()',
		'`render()` from `svelte/server`',
		'legacy-component-api'
	),
	'svelte-register': construct('svelte/register', 'a bundler plugin', 'v4-migration-guide'),
	'component-type': construct('SvelteComponent types', 'the `Component` type', 'typescript')
} satisfies Record<string, Construct>;

export type ConstructKind = keyof typeof constructs;

export interface Use {
	kind: ConstructKind;
	line: number;
	column: number;
	/** What distinguishes it from others of its kind, such as the name of the prop, event or slot. */
	detail: string;
}
