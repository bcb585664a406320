import { describe, expect, test } from 'vitest';
import { parseFile } from '../../src/base/syntax/parse.ts';
import { takeInventory } from '../../src/migration/worker/inventory.ts';
import { Component } from '../../src/migration/worker/values/component.ts';
import { script, typed } from '../support/library.ts';

function usesIn(text, file = 'A.svelte') {
	const tree = parseFile(file, text);
	const { uses } = takeInventory(tree.type === 'Root' ? new Component(tree) : tree, text);
	return uses.map(({ kind, line, detail }) => `${line} ${kind} ${detail}`.trim());
}

describe('finds', () => {
	test.each([
		[
			script('export let a, b = 1;\nlet c;\nexport { c as class };\nexport const d = 1;'),
			['2 export-let a', '2 export-let b', '4 export-let class']
		],
		[script('$: a = 1;\n$: console.log(a);'), ['2 reactive-statement a', '3 reactive-statement']],
		[
			'<p {...$$restProps} id={$$props.id}>{$$slots.a}</p>',
			['1 rest-props', '1 all-props', '1 slots-object']
		],
		[
			'<p on:a={b} on:c|once={d} on:e></p><A on:f />',
			['1 event-directive a', '1 event-modifiers c|once', '1 event-forwarding e', '1 event-forwarding f']
		],
		[
			script("import { createEventDispatcher as make, afterUpdate } from 'svelte';\nconst send = make();"),
			['2 update-hook afterUpdate', '3 event-dispatcher createEventDispatcher']
		],
		[script("import * as svelte from 'svelte';\nsvelte.beforeUpdate(a);"), ['3 update-hook beforeUpdate']],
		['<slot />\n<slot name="a" {b}>c</slot>', ['1 slot default', '2 slot a, with props, with fallback']],
		[
			'<A let:b>\n<svelte:fragment slot="c" /><p slot="d"></p></A>',
			['1 let-directive b', '2 svelte-fragment', '2 slot-attribute c', '2 slot-attribute d']
		],
		['<svelte:component this={a} />{#if a}<svelte:self />{/if}', ['1 svelte-component', '1 svelte-self']],
		[
			`<svelte:options accessors immutable />\n${script('', '', ' context="module"')}`,
			['1 component-option accessors', '1 component-option immutable', '2 context-module']
		],
		[
			script(
				'let a = 0;\nconst b = {};\nlet list = [];',
				'<input onclick={() => a++} bind:value={b.c} />{#each list as item}<input bind:value={item.a} />{/each}'
			),
			['2 reactive-let a', '3 reactive-let b', '4 reactive-let list']
		],
		[
			script("import { run, passive } from 'svelte/legacy';\nrun(() => {});", '<p use:passive={a}></p>'),
			['3 legacy-shim run', '5 legacy-shim passive']
		],
		['<!-- @migration-task: rename it -->', ['1 task-comment rename it']],
		[
			`${typed("import type { ComponentType } from 'svelte';\nlet a: ComponentType;")}<style lang="scss">$a: 1;</style>`,
			['3 component-type ComponentType']
		]
	])('%j', (text, wanted) => expect(usesIn(text)).toEqual(wanted));

	test('in scripts', () => {
		const text =
			"import { SvelteComponent } from 'svelte';\nrequire('svelte/register');\nclass A extends SvelteComponent {}\ntype B = import('svelte').SvelteComponentTyped;";
		expect(usesIn(text, 'a.ts')).toEqual([
			'2 svelte-register',
			'3 component-type SvelteComponent',
			'4 component-type SvelteComponentTyped'
		]);
	});
});

describe('does not count', () => {
	test.each([
		'<svelte:options customElement="a-b" /><slot name="a" />',
		'<div><template shadowrootmode="open"><slot></slot></template></div>',
		'<A><a-b><p slot="a"></p></a-b></A>',
		script('export let a = 1;', '', ' module'),
		script(
			'function a() { $: for (;;) break $; }\n// export let b;\nconst c = "on:click $$props";',
			'{c} &lt;slot&gt;'
		),
		script('let a = 1;\nlet b = 1;\nfunction c(a) { a++; b++; }', '{a}'),
		script('let a = $state(1);\nlet element;\nexport { a };', '<p bind:this={element}>{a}</p>'),
		script(
			"import { onMount } from 'svelte';\nimport { run, afterUpdate } from './own.js';\nrun(afterUpdate(onMount));"
		)
	])('%j', (text) => expect(usesIn(text)).toEqual([]));
});
