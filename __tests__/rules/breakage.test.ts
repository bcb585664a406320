import { script } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const style = (attributes, css) => ({ 'lib/A.svelte': `<p></p>\n<style${attributes}>${css}</style>` });
const opening =
	"import Rule from './Rule.svelte';\nexport const open = (target) => new Rule({ target }).$destroy();";
const behindBarrel = {
	'lib/a.js': "import { Toast } from './_all.js';\nexport const open = () => new Toast({});",
	'lib/_parts.js': "export { default as Toast } from './Rule.svelte';"
};
const svelte4 = { toolchain: 'svelte4', manifest: { peerDependencies: { svelte: '^4.0.0' } } };

ruleCases({
	'a style language left in': {
		files: style(' lang="scss"', 'p { top: 0 }'),
		finds: ['warning style-language lib/A.svelte:2:8']
	},
	'Sass that is no CSS is one error': {
		files: style(' lang="scss"', '$a: 0; p { top: $a }'),
		finds: ['error style-language lib/A.svelte:2:8']
	},
	'lang="css" is CSS': { files: style(' lang="css"', 'p { top: 0 }'), finds: [] },
	'<style global> is the cause, and not its unused selectors': {
		files: style(' global', 'body .host { top: 0 }'),
		finds: ['warning style-global lib/A.svelte:2:8']
	},
	'the attribute that svelte-preprocess left behind': {
		files: style(' global', ':global(.host) { top: 0 } @media print { :global(p) { top: 0 } }'),
		finds: []
	},
	'a copy of Svelte inside is the one finding': {
		files: { 'lib/index.js': '(window.__svelte ??= {}).v = 5;\nexport const a = import.meta.env.A;' },
		finds: [['error svelte-bundled "svelte"', /compiled/]]
	},
	'a bundle of custom elements needs its copy': {
		files: {
			'lib/index.js':
				"if (globalThis.window) {\n(window.__svelte ??= {}).v = 5;\ncustomElements.define('a-b', class {});\n}\nexport {};"
		},
		finds: []
	},
	'new Component in two places is one finding': {
		files: { 'lib/a.js': opening, 'lib/b.js': opening },
		finds: [['error class-component-api lib/a.js:2:33', /1 other place/]]
	},
	'new on a component behind export *': {
		files: { ...behindBarrel, 'lib/_all.js': "export * from './_parts.js';" },
		finds: ['error class-component-api lib/a.js:2:27']
	},
	'new on a class whose export hides the component of that name': {
		files: {
			...behindBarrel,
			'lib/_all.js': "export * from './_parts.js';\nexport { Toast } from './_wrapper.js';",
			'lib/_wrapper.js': 'export class Toast {}'
		},
		finds: []
	},
	'@apply': { files: style('', 'p { @apply flex; }'), finds: ['warning style-tailwind lib/A.svelte:2:12'] },
	'@apply of a CSS mixin is not Tailwind': {
		files: style('', 'p { @apply --label; }'),
		finds: [['notice style-tailwind lib/A.svelte:2:12', /CSS mixin/]]
	},
	'@apply in a comment': { files: style('', 'p { top: 0; /* @apply flex; */ }'), finds: [] },
	'runes in a plain module': {
		files: { 'lib/a.js': 'export const a = $state({});' },
		finds: ['error runes-in-plain-module lib/a.js:1:18']
	},
	'a function named like a rune': {
		files: {
			'lib/a.js': 'const $state = () => 1;\nexport const a = $state();',
			'lib/b.svelte.js': 'export const b = $state({});'
		},
		finds: []
	},
	'.svelte.ts shipped': {
		files: { 'lib/a.js': "import './b.svelte.ts';", 'lib/b.svelte.ts': 'export const b: {} = $state({});' },
		finds: ['error runes-module-typescript lib/b.svelte.ts']
	},
	'.svelte.d.ts is no module': { files: { 'lib/Rule.svelte.d.ts': '' }, finds: [] },
	'a component that is not imported': {
		files: { 'lib/A.svelte': script('let a = $props();', '<Icon {...a} />') },
		finds: ['error component-not-imported lib/A.svelte:4:1']
	},
	'the same under Svelte 4, without its warning too': {
		...svelte4,
		files: { 'lib/A.svelte': '<Icon />' },
		finds: ['error component-not-imported lib/A.svelte:1:1', 'notice peer-range-too-narrow "svelte"']
	},
	'an action, a transition and a snippet that nothing gives': {
		files: { 'lib/A.svelte': '<p use:tip>a</p>\n<p in:fade>b</p>\n{@render children?.()}' },
		finds: [
			'error component-not-imported lib/A.svelte:1:4',
			'error component-not-imported lib/A.svelte:2:4',
			'error component-not-imported lib/A.svelte:3:1'
		]
	},
	'every way to have those': {
		files: {
			'lib/A.svelte': script(
				"import * as fx from 'svelte/transition';\nlet { tip, ...props } = $props();",
				'<p use:tip use:$tip.a in:fx.fade>{@render late()}{@render props.children?.()}</p>{#snippet late()}a{/snippet}'
			)
		},
		finds: []
	},
	'every way to have a component': {
		files: {
			'lib/A.svelte':
				script("import * as ui from './index.js';", '', ' module') +
				script(
					'let { Icon, items } = $props();',
					'<Icon /><ui.m0 />{#each items as { Row }}{@const Cell = Row}<Row /><Cell />{/each}{#await items then Late}<Late />{/await}{#snippet a(Head)}<Head />{/snippet}'
				),
			'lib/B.svelte': `<svelte:options runes={false} />${script('export let a;\n$: Shown = a;', '<Shown let:Item let:x={Other}><Item /><Other /></Shown>')}`
		},
		finds: []
	},
	'new Component': {
		files: { 'lib/a.js': opening },
		finds: [['error class-component-api lib/a.js:2:33', /mount/]]
	},
	'new Component under Svelte 4 alone': { ...svelte4, files: { 'lib/a.js': opening }, finds: [] },
	'through a barrel, a namespace and a dynamic import': {
		files: {
			'lib/_ui.js': "import Rule from './Rule.svelte';\nexport { Rule as Line };",
			'lib/a.js':
				"import * as ui from './_ui.js';\nexport const a = () => ui.Line.render();\nexport const b = () => import('./Rule.svelte').then((m) => new m.default({}));"
		},
		finds: ['error class-component-api lib/a.js:2:24', 'error class-component-api lib/a.js:3:60']
	},
	'$destroy on what mount returns': {
		files: {
			'lib/a.js':
				"import { mount } from 'svelte';\nimport Rule from './Rule.svelte';\nexport function a(target) {\n\tconst rule = mount(Rule, { target });\n\trule.$destroy();\n}"
		},
		finds: [['error class-component-api lib/a.js:5:2', /unmount/]]
	},
	'other classes, shadowed names and rune modules': {
		files: {
			'lib/_b.svelte.js': 'export default class {}',
			'lib/a.js':
				"import Rule from './Rule.svelte';\nimport B from './_b.svelte.js';\nexport const a = (Rule, vm) => [new Rule({ target }), new B({ target }), new Map(), vm.$destroy?.(), B.render()];"
		},
		finds: []
	},
	'a component that callers hand in': {
		files: {
			'lib/a.js':
				'export function tip(target, Content) {\n\tconst tip = new Content({ target });\n\treturn () => tip.$destroy();\n}'
		},
		finds: ['warning class-component-api lib/a.js:3:15']
	},
	'legacy components are left as they are for Svelte 4': {
		manifest: { peerDependencies: { svelte: '^4.0.0 || ^5.0.0' } },
		files: { 'lib/A.svelte': script('export let a;', '{a}') },
		finds: [['notice legacy-components lib/A.svelte:2:1', /^(?!.*runes=\{false}).*Leave such components/]]
	},
	'`mount` is advised only behind a check, for Svelte 4': {
		manifest: { peerDependencies: { svelte: '^4.0.0 || ^5.0.0' } },
		files: {
			'lib/a.js': "import Rule from './Rule.svelte';\nexport const a = (target) => new Rule({ target });"
		},
		finds: [['error class-component-api lib/a.js:2:30', /only on Svelte 5/]]
	},
	'legacy components get one notice': {
		files: {
			'lib/A.svelte': script('export let a;', '{a}'),
			'lib/B.svelte': '<p {...$$restProps}></p>',
			'lib/C.svelte': '<slot />'
		},
		finds: [['notice legacy-components lib/A.svelte:2:1', /1 other place/]]
	}
});
