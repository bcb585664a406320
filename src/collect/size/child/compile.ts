// One Vite build of all entries, which keeps each module as Vite's plugins left it and stops before bundling.
import fs from 'node:fs';
import path from 'node:path';
import { isStylesheet } from '../../../base/file-kinds.ts';
import { remember } from '../../../base/lists.ts';
import { toPosix } from '../../../base/paths.ts';
import type { AppPlan } from '../../app/plan.ts';
import { describeErrors } from '../../app/vite/build.ts';
import { appConfig } from '../../app/vite/config.ts';
import type { Vite } from '../../app/vite/types.ts';
import type { BuildSettings, BundlerContext, ModuleInfo, Resolution } from './types.ts';

export interface Compiled {
	vite: Vite;
	settings: BuildSettings;
	/** What Vite gave its bundler. */
	options: Record<string, unknown>;
	/** The module that mounts an empty app. */
	main: string;
	modules: Map<string, ModuleInfo>;
	/** By importer and specifier. */
	imports: Map<string, Map<string, Resolution>>;
	styles: Map<string, string>;
	/** By file, why it does not compile. */
	broken: Map<string, string>;
}

/** Rollup stops at its first error, so each broken file costs another build. */
const mostAttempts = 10;

export async function compile(plan: AppPlan, entries: string[]): Promise<Compiled> {
	const [main, input] = ['main.js', 'entries.js'].map((name) => toPosix(path.join(plan.dir, name))) as [
		string,
		string
	];
	const mount =
		plan.svelteMajor >= 5
			? "import { mount } from 'svelte';\nmount(App, { target: document.body });"
			: 'new App({ target: document.body });';
	// Every app shows some value, so the runtime for that, about 800 bytes, is not an export's cost.
	const prop = plan.svelteMajor >= 5 ? 'let { text } = $props();' : 'export let text;';
	fs.writeFileSync(path.join(plan.dir, 'App.svelte'), `<script>${prop}</script><main>{text}</main>\n`);
	fs.writeFileSync(
		main,
		`import 'vite/modulepreload-polyfill';\nimport App from './App.svelte';\n${mount}\n`
	);
	fs.writeFileSync(input, importingAll([main, ...entries].map((file) => ({ file, name: '*' }))));

	const broken = new Map<string, string>();
	for (let attempt = 1; ; attempt++) {
		try {
			return { ...(await record(plan, input, broken)), main, broken };
		} catch (error) {
			const known = broken.size;
			for (const { files, message } of describeErrors(error)) if (files[0]) broken.set(files[0], message);
			if (broken.size === known || attempt === mostAttempts) throw error;
		}
	}
}

/** A module that imports these, and keeps them from being tree-shaken. */
export const importingAll = (bindings: { file: string; name: string }[]): string =>
	bindings
		.map(({ file, name }, index) => {
			const clause = name === '*' ? `* as used${index}` : `{ ${JSON.stringify(name)} as used${index} }`;
			return `import ${clause} from ${JSON.stringify(toPosix(file))};\nconsole.log(used${index});\n`;
		})
		.join('');

async function record(
	plan: AppPlan,
	input: string,
	broken: Compiled['broken']
): Promise<Omit<Compiled, 'main' | 'broken'>> {
	const modules: Compiled['modules'] = new Map();
	const imports: Compiled['imports'] = new Map();
	const styles: Compiled['styles'] = new Map();
	let settings!: BuildSettings;
	let options!: Compiled['options'];
	let isComplete = false;

	const recorder = {
		name: 'svelte-gate:record',
		configResolved: (config: { build: BuildSettings }) => void (settings = config.build),
		options: { order: 'post', handler: (given: Compiled['options']) => void (options = given) },
		resolveId: {
			order: 'pre',
			async handler(this: BundlerContext, source: string, importer: string | undefined, how: object) {
				const resolved = await this.resolve(source, importer, { ...how, skipSelf: true });
				if (resolved && importer) remember(imports, importer, () => new Map()).set(source, resolved);
				// An import that does not resolve fails only the exports that lead to it.
				return resolved ?? (importer ? { id: source, external: true } : undefined);
			}
		},
		load: { order: 'pre', handler: (id: string) => (broken.has(path.normalize(id)) ? '' : undefined) },
		// Here Vite has resolved a stylesheet's imports, and has not yet taken it out of the JavaScript.
		transform(code: string, id: string) {
			if (isExtracted(id)) styles.set(id, code);
		},
		buildEnd(this: BundlerContext, error?: Error) {
			if (error) return;
			for (const id of this.getModuleIds()) {
				const { code, moduleSideEffects, syntheticNamedExports, meta } = this.getModuleInfo(id);
				// The assets that these stand for belong to this build alone.
				const withUrls =
					code?.replace(/import\.meta\.ROLL(UP|DOWN)_FILE_URL_[\w$]+/g, '"/assets/file"') ?? null;
				modules.set(id, { id, code: withUrls, moduleSideEffects, syntheticNamedExports, meta });
			}
			isComplete = true;
			throw new Error('Nothing needs to be bundled.');
		}
	};
	const { vite, config } = await appConfig(plan, 'production');
	const bundler = { input, shimMissingExports: true, ...(vite.transformWithOxc && { tsconfig: false }) };
	const build = { write: false, [vite.transformWithOxc ? 'rolldownOptions' : 'rollupOptions']: bundler };
	try {
		await vite.build({ ...config, plugins: [...config.plugins, recorder], build, worker: { format: 'es' } });
	} catch (error) {
		if (!isComplete) throw error;
	}
	return { vite, settings, options, modules, imports, styles };
}

/** Whether it becomes part of the app's CSS, and not a string in its JavaScript. */
const isExtracted = (id: string): boolean =>
	!/[?&](inline|raw|url)\b/.test(id) && (isStylesheet(id.replace(/\?.*/, '')) || /[?&]lang\.\w*ss$/.test(id));
