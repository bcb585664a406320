import { constructsOf } from '../../collect/files/model.ts';
import { defineRule, notice, warning } from '../rule.ts';
import { browserFiles, isServerCode } from './shared/browser-files.ts';

export default defineRule({
	id: 'process-env',
	summary: 'Code for browsers reads `process.env`.',
	why: 'Browsers have no `process`. Vite replaces `process.env.NODE_ENV`. Any other key throws under its dev server, and is `undefined` in its builds. Reads behind a check such as `typeof process` or `BROWSER`, and code for servers and tools, are fine.',
	fix: 'Take the value as a prop or an argument. For `NODE_ENV`, import `DEV` from `esm-env`.',
	variants: {
		usual: warning("Apps that run the line in a browser, under Vite's dev server"),
		'node-env': notice('The key is `NODE_ENV`')
	},
	needs: ['files'],
	check({ files }) {
		const reads = constructsOf(files, 'process-env');
		if (reads.length === 0) return [];
		const inBrowser = browserFiles(files);
		return reads
			.filter(({ file }) => inBrowser.has(file) && !isServerCode(files, file))
			.map(({ file, offset, detail: key }) => {
				const subject = key ? `process.env.${key}` : 'process.env';
				const common = { subject, cause: subject, at: { file, offset } };
				if (key === 'NODE_ENV')
					return {
						...common,
						variant: 'node-env',
						message: `Vite and webpack replace \`${subject}\`. Under a bundler that does not, such as plain Rollup, it throws in the browser.`,
						fix: 'Import `DEV` from `esm-env`, and add that to "dependencies".'
					};
				return {
					...common,
					message: `Browsers have no \`process\`, so \`${subject}\` throws under Vite's dev server, and a build never has the value.`,
					fix: "Take the value as a prop or an argument. If only a server needs it, check `typeof process !== 'undefined'` first."
				};
			});
	}
});
