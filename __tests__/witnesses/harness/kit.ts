import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { script, write } from '../../support/library.ts';
import { modulesOf, toolchains } from '../../support/toolchains.ts';
import { visitFolder } from './browser.ts';
import { run } from './node.ts';
import { manifestOf } from './pack.ts';

const kit = '@sveltejs/kit';

const kitFiles = {
	'vite.config.js': `import { sveltekit } from '${kit}/vite';\nexport default { plugins: [sveltekit()], build: { minify: false } };\n`,
	'src/app.html': '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>\n',
	'src/routes/+page.js': 'export const prerender = true;\n',
	'src/routes/+page.svelte': script("import App from '../../App.svelte';", '<App />')
};

/** Builds and prerenders a SvelteKit app, on the toolchain with the oldest or newest Kit that the library's peer range allows. */
export const kitBuild =
	(end, files = {}) =>
	(app) => {
		const modules = path.join(app.dir, 'node_modules');
		const range = manifestOf(path.join(modules, app.name)).peerDependencies[kit] ?? '*';
		const toolchain = ['kit2', 'kit3']
			.filter((name) => semver.satisfies(toolchains[name][kit], range))
			.at(end === 'oldest' ? 0 : -1);
		if (!toolchain) throw new Error(`No toolchain has a Kit in ${range}.`);

		fs.mkdirSync(path.join(modules, '@sveltejs'), { recursive: true });
		for (const name of [kit, 'svelte', 'vite', '@sveltejs/vite-plugin-svelte']) {
			const place = path.join(modules, name);
			if (fs.existsSync(place)) fs.unlinkSync(place);
			fs.symlinkSync(path.join(modulesOf(toolchain), name), place, 'junction');
		}
		write(app.dir, { ...kitFiles, ...files });
		return run(process.execPath, [path.join(modules, 'vite/bin/vite.js'), 'build'], app.dir);
	};

/** The inline script runs before Kit's modules, so it sees the elements that the server sent. */
const hydratedFiles = {
	'src/app.html': `<!doctype html><html><head><link rel="icon" href="data:,">%sveltekit.head%</head><body><main>%sveltekit.body%</main><script>
const served = [...document.querySelectorAll('main :not(script)')];
globalThis.checked = new Promise((resolve, reject) => {
	globalThis.mounted = resolve;
	addEventListener('unhandledrejection', ({ reason }) => reject(reason));
}).then(() => {
	if (served.some((element) => !element.isConnected)) throw new Error("The server's markup was thrown away.");
});
</script></body></html>\n`,
	'src/routes/+page.svelte': script(
		"import { onMount, tick } from 'svelte';\nimport App from '../../App.svelte';\nimport check from '../../check.js';\nonMount(() => globalThis.mounted(tick().then(check)));",
		'<App />'
	)
};

/** Loads the prerendered page in Chromium, where it is hydrated. */
export async function kitHydration(app) {
	const failures = await kitBuild('newest', hydratedFiles)(app);
	if (failures.length > 0) return failures;
	const output = path.join(app.dir, '.svelte-kit/output');
	fs.cpSync(path.join(output, 'prerendered/pages'), path.join(output, 'client'), { recursive: true });
	return visitFolder(path.join(output, 'client'));
}
