// What every app has. Its own files are `App.svelte` and `check.js` for bundlers, `use.js` and `use.cjs` for Node, and `use.ts` for tsc.
import { svelteLoader } from '../../support/toolchains.ts';

export const page = (head) =>
	`<!doctype html><html><head><link rel="icon" href="data:,">${head}</head><body></body></html>\n`;

function main(svelte) {
	const [imports, mounting] =
		parseInt(svelte) >= 5
			? ['mount, tick', 'mount(App, { target: document.body })']
			: ['tick', 'new App({ target: document.body })'];
	return `import { ${imports} } from 'svelte';
import App from './App.svelte';
import check from './check.js';
${mounting};
globalThis.checked = tick().then(check);
`;
}

const server = `import { render } from 'svelte/server';
import App from './App.svelte';
export const { body } = render(App);
`;

export const appFiles = ({ name, tarball, svelte, withLoader }) => ({
	'package.json': {
		private: true,
		type: 'module',
		dependencies: { [name]: `file:${tarball}`, svelte, ...(withLoader && svelteLoader) }
	},
	'index.html': page('<script type="module" src="/main.js"></script>'),
	'main.js': main(svelte),
	'server.js': server,
	'check.js': 'export default () => {};\n'
});
