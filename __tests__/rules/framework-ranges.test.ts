import { script } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const withKit = (range) => ({ peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': range } });
const kitImports = {
	'lib/a.js': "export { page } from '$app/state';",
	'lib/b.js': "export { page } from '$app/stores';",
	'lib/c.js': "export { base } from '$app/paths';\nexport { browser } from '$app/environment';"
};
const reactivity = "import * as reactivity from 'svelte/reactivity';\n";

ruleCases({
	'both ends of an open range of Kit': {
		manifest: withKit('>=2.0.0'),
		files: kitImports,
		finds: [
			['error kit-range-too-low lib/a.js:1:10', /"@sveltejs\/kit": ">=2\.12\.0"/],
			[
				'error kit-export-removed lib/b.js:1:10',
				/\$app\/state` instead and require SvelteKit 2\.12\.0.*">=2\.0\.0 <3\.0\.0"/
			],
			'error kit-export-removed lib/c.js:1:10'
		]
	},
	'a range of Kit that has them all': { manifest: withKit('^2.12.0'), files: kitImports, finds: [] },
	'a member of a namespace, used with no check': {
		files: { 'lib/a.js': `${reactivity}export const a = () => new reactivity.MediaQuery('print');` },
		finds: [['error peer-range-too-low lib/a.js:2:28', /`MediaQuery`.*5\.7\.0/]]
	},
	'members that are used after a check, here or by the caller': {
		files: {
			'lib/a.js': `${reactivity}export const a = reactivity.createSubscriber?.(() => {});
export const b = 'MediaQuery' in reactivity ? new reactivity.MediaQuery('print') : undefined;
export const modern = () => new reactivity.MediaQuery('print');`
		},
		finds: []
	},
	'types that came after the floor': {
		files: {
			'lib/index.d.ts':
				"import type { ClassValue } from 'svelte/elements';\nexport type A = [ClassValue, import('svelte/attachments').Attachment, import('svelte').Snippet];"
		},
		finds: [['warning peer-range-too-low lib/index.d.ts:2:37', /`Attachment`.*5\.29\.0.* 1 other place/]]
	},
	'a type that the installed Svelte lacks too is one finding': {
		toolchain: 'svelte4',
		manifest: { peerDependencies: { svelte: '^4.0.0 || ^5.0.0' } },
		files: {
			'lib/index.d.ts': "import type { ClassValue } from 'svelte/elements';\nexport type A = ClassValue;"
		},
		finds: [['warning peer-range-too-low lib/index.d.ts:1:33', /`ClassValue`.*5\.19\.0/]]
	},
	'await that needs the flag, and await that does not': {
		manifest: { peerDependencies: { svelte: '^5.36.0' } },
		files: {
			'svelte.config.js': 'export default { compilerOptions: { experimental: { async: true } } };',
			'lib/A.svelte': '{await 1}',
			'lib/B.svelte': script('const load = async () => await 1;', '{#await load() then a}{a}{/await}')
		},
		finds: ['warning await-needs-flag lib/A.svelte:1:2']
	}
});
