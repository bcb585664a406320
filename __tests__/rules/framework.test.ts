import { script, typed } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const withKit = { peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': '^2.12.0' } };
const environment = { 'lib/a.js': "export { browser } from '$app/environment';" };
const page = { 'lib/A.svelte': script("import { page } from '$app/state';", '{page.url}') };

ruleCases({
	'Svelte undeclared': {
		manifest: { peerDependencies: undefined },
		files: { 'lib/A.svelte': script('let { a } = $props();', '{a}') },
		finds: ['warning svelte-undeclared "name"']
	},
	'Svelte undeclared, where any version would do': {
		manifest: { peerDependencies: undefined },
		finds: ['notice svelte-undeclared "name"']
	},
	'Svelte undeclared, where Svelte 3 would do': {
		manifest: { peerDependencies: undefined },
		files: { 'lib/A.svelte': '{#key 1}a{/key}' },
		finds: ['notice svelte-undeclared "name"']
	},
	'Svelte need not be declared where it is not used': {
		manifest: { peerDependencies: undefined },
		files: { 'lib/Rule.svelte': null, 'lib/a.js': 'export {};' },
		finds: []
	},
	'$app without Kit': { files: page, finds: ['error kit-undeclared lib/A.svelte:2:22'] },
	'@sveltejs/kit without Kit': {
		files: { 'lib/a.js': "export { error } from '@sveltejs/kit';" },
		finds: ['error kit-undeclared lib/a.js:1:23']
	},
	'$app with Kit': { manifest: withKit, files: page, finds: [] },
	'only types need Kit': {
		files: { 'lib/index.d.ts': "export type { Handle } from '@sveltejs/kit';" },
		finds: [['warning kit-undeclared lib/index.d.ts:1:29', /Only types/]]
	},
	'an erased import needs nothing': {
		files: { 'lib/A.svelte': typed("import type { Page } from '@sveltejs/kit';"), 'lib/A.svelte.d.ts': '' },
		finds: []
	},
	'the environment as the only reason': {
		manifest: withKit,
		files: environment,
		finds: [['warning kit-environment-only lib/a.js:1:25', /esm-env/]]
	},
	'the environment beside another reason': {
		manifest: withKit,
		files: { ...environment, ...page },
		finds: []
	},
	'the environment without Kit is one finding': {
		files: environment,
		finds: [['error kit-undeclared lib/a.js:1:25', /esm-env/]]
	},
	'import.meta.env in markup': {
		files: { 'lib/A.svelte': '<p>{import.meta.env.MODE}</p>' },
		finds: ['warning import-meta-env lib/A.svelte:1:5']
	},
	'mentions in comments, strings and text': {
		files: {
			'lib/A.svelte': script(
				"// import '$app/state';\nconst a = 'import.meta.env';",
				"{a} {import.meta.url} import x from '$app/stores'"
			)
		},
		finds: []
	}
});

const secret = 'export const secret = 1;';

ruleCases({
	'a guarded import.meta.env': {
		files: {
			'lib/a.js': 'export const a = import.meta.env?.DEV || (import.meta.env && import.meta.env.PROD);'
		},
		finds: []
	},
	'Svelte as a dependency': {
		manifest: { peerDependencies: undefined, dependencies: { svelte: '^5.0.0' } },
		finds: ['warning svelte-not-peer "svelte"']
	},
	'Svelte as a peer and a dev dependency': { manifest: { devDependencies: { svelte: '^5.0.0' } }, finds: [] },
	'an unguarded server file': {
		manifest: withKit,
		files: { 'lib/db.server.js': secret },
		finds: ['warning server-file-unguarded lib/db.server.js']
	},
	'a server file that reaches a guard, and its helper': {
		manifest: withKit,
		files: {
			'lib/server/db.js': `import './_guard.js';\nexport * from './_helper.js';`,
			'lib/server/_guard.js': "import '$app/server';",
			'lib/server/_helper.js': secret
		},
		finds: []
	},
	'a server file in a package without Kit': { files: { 'lib/db.server.js': secret }, finds: [] }
});
