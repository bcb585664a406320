import { defineRule, warning } from '../rule.ts';
import { browserFiles } from './shared/browser-files.ts';

export default defineRule({
	id: 'import-svelte-compiler',
	summary: 'Code for browsers imports `svelte/compiler`.',
	why: "Bundlers keep much of the compiler even for `VERSION` alone, which adds hundreds of kilobytes to an app. Type imports, `import()`, and a preprocessor's or plugin's own entry are fine.",
	fix: 'Test for a feature instead of reading `VERSION`. Move code that compiles to an entry of its own, or load the compiler with `import()`.',
	variants: { usual: warning('Apps that use the module, whose visitors download the compiler') },
	needs: ['files'],
	check({ files }) {
		const imports = files.edges.filter(
			({ specifier, kind }) => specifier === 'svelte/compiler' && kind === 'static'
		);
		if (imports.length === 0) return [];
		const inBrowser = browserFiles(files);
		return imports
			.filter(({ file }) => inBrowser.has(file))
			.map(({ specifier, names, file, offset }) => ({
				subject: specifier,
				message:
					'This code is bundled for browsers, so importing `svelte/compiler` adds hundreds of kilobytes to the app.',
				fix: names.every(({ name }) => name === 'VERSION')
					? "Remove the import. To tell Svelte 5 from 4, write `import * as svelte from 'svelte'` and test `'mount' in svelte`."
					: "If only a build runs this code, export it from an entry of its own, such as `./preprocess`. If the page needs the compiler, load it with `await import('svelte/compiler')`.",
				at: { file, offset }
			}));
	}
});
