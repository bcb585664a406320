import { installOnce } from '../../scripts/npm-packages.ts';

const vite = { vite: '8.4.4', '@sveltejs/vite-plugin-svelte': '7.3.3' };

export const toolchains = {
	svelte5: {
		svelte: '5.61.1',
		'@sveltejs/package': '2.5.8',
		typescript: '5.9.3',
		sass: '1.89.2',
		'svelte-check': '4.3.3',
		'esm-env': '1.2.2',
		runed: '0.28.0',
		lodash: '4.17.21',
		leaflet: '1.9.4',
		...vite
	},
	svelte4: {
		svelte: '4.2.20',
		'@sveltejs/package': '2.3.12',
		typescript: '5.5.4',
		sass: '1.89.2',
		'svelte-preprocess': '6.0.3'
	},
	kit2: {
		svelte: '5.46.4',
		'@sveltejs/package': '2.5.8',
		typescript: '5.9.3',
		'@sveltejs/kit': '2.49.5',
		vite: '7.1.5',
		'@sveltejs/vite-plugin-svelte': '6.2.0'
	},
	kit3: {
		svelte: '5.61.1',
		'@sveltejs/package': '3.0.2',
		typescript: '6.0.3',
		'@sveltejs/kit': '3.5.3',
		...vite
	},
	// The older releases of Vite that an app can be made with. `kit2` has Vite 7.
	vite5svelte4: { svelte: '4.2.20', vite: '5.4.21', '@sveltejs/vite-plugin-svelte': '3.1.2' },
	vite5: { svelte: '5.16.0', vite: '5.4.21', '@sveltejs/vite-plugin-svelte': '4.0.4' },
	vite6: { svelte: '5.29.0', vite: '6.4.1', '@sveltejs/vite-plugin-svelte': '5.1.1' },
	// For the witnesses' apps. Svelte and its loader are apart, so that an app can choose their version.
	webpack: { webpack: '5.114.1', 'css-loader': '7.1.5', 'mini-css-extract-plugin': '2.10.2' },
	managers: {
		pnpm: '10.33.0',
		'@yarnpkg/cli-dist': '4.18.1',
		[`@oven/bun-${process.platform.replace('win32', 'windows')}-${process.arch.replace('arm64', 'aarch64')}`]:
			'1.3.0'
	}
};

export const modulesOf = (name) => installOnce(name, toolchains[name]);

/** The releases that witnesses' apps use, which are installed before the tests start. */
export const appSveltes = [
	'3.46.6',
	'3.47.0',
	'4.0.0',
	'5.0.0',
	'5.6.0',
	'5.7.0',
	'5.29.0',
	toolchains.svelte5.svelte
];

export const svelteLoader = { 'svelte-loader': '3.2.4' };

/** The name and the packages of an install. */
export const loaderInstall = (version) => [`svelte-loader-${version}`, { svelte: version, ...svelteLoader }];

/** One release of Svelte, with a webpack loader that compiles with it. */
export const svelteWithLoader = (version) => installOnce(...loaderInstall(version));
