// Libraries to measure on, made from pinned npm releases.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { installOnce, linkModules } from '../scripts/npm-packages.ts';

export const libraries = { 'svelte-sonner': '1.2.3', 'bits-ui': '2.19.0', '@lucide/svelte': '1.92.0' };

/** The component that the edits change. */
export const editedComponents = {
	'svelte-sonner': 'src/lib/Loader.svelte',
	'bits-ui': 'src/lib/bits/utilities/hidden-input.svelte',
	'@lucide/svelte': 'src/lib/icons/a-arrow-up.svelte'
};

/** The one library that has Vite, and so is tried in an app. */
export const libraryWithApp = 'bits-ui';

const vite = { vite: '8.4.4', '@sveltejs/vite-plugin-svelte': '7.3.3' };
const toolchain = {
	svelte: '5.61.1',
	'@sveltejs/package': '2.5.8',
	typescript: '5.9.3',
	'svelte-check': '4.3.3',
	publint: '0.3.25'
};
const peers = { '@internationalized/date': '3.8.2', csstype: '3.1.3' };
const compilerOptions = {
	target: 'ES2022',
	module: 'ESNext',
	moduleResolution: 'bundler',
	strict: true,
	allowJs: true,
	skipLibCheck: true,
	verbatimModuleSyntax: true,
	types: ['svelte']
};

/** A published package has no TypeScript left, so each library gets one module to edit. */
export const typedModule = 'src/lib/padded.ts';
export const typedSource = (width: number) =>
	`export function padded(text: string) {\n\treturn text.padEnd(${width});\n}\n`;

function exportFromIndex(dir: string, statement: string) {
	const indexes = ['index.js', 'index.d.ts'].map((file) => path.join(dir, 'src/lib', file));
	for (const index of indexes.filter(fs.existsSync)) fs.appendFileSync(index, `\n${statement}\n`);
}

export function addComponent(dir: string, name: string) {
	const script = "let { label = '' }: { label?: string } = $props();";
	fs.writeFileSync(
		path.join(dir, `src/lib/${name}.svelte`),
		`<script lang="ts">${script}</script>\n<p>{label}</p>\n`
	);
	exportFromIndex(dir, `export { default as ${name} } from './${name}.svelte';`);
}

export function addProp(component: string, name: string) {
	const text = fs
		.readFileSync(component, 'utf8')
		.replace('let props = $props()', 'let { ...props } = $props()');
	const edited = text.replace(
		/\blet \{([^{}]*)\}(:)?(?=[^=]*=\s*\$props\(\))/,
		(_all, props, colon) => `let { ${name} = '',${props}}${colon ? `: { ${name}?: string } &` : ''}`
	);
	if (edited === text) throw new Error(`${component} has no props to add to.`);
	fs.writeFileSync(component, edited);
}

export function editManifest(dir: string, changes: object) {
	const file = path.join(dir, 'package.json');
	fs.writeFileSync(
		file,
		JSON.stringify({ ...JSON.parse(fs.readFileSync(file, 'utf8')), ...changes }, null, '\t')
	);
}

export function commitAll(dir: string) {
	const git = (...args: string[]) =>
		execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], {
			cwd: dir
		});
	git('init', '-q');
	git('add', '-A');
	git('commit', '-qm', 'Change');
}

/** A published `dist/`, without its generated component declarations, is a valid `src/lib`. Returns its components. */
export function makeLibrary(name: keyof typeof libraries, dir: string) {
	const hasApp = name === libraryWithApp;
	const devDependencies = { ...toolchain, ...(hasApp && vite) };
	const modules = installOnce(`bench-${name.replace(/\W/g, '')}${hasApp ? '-vite' : ''}`, {
		...devDependencies,
		...peers,
		[name]: libraries[name]
	});
	const isGenerated = (file: string) =>
		file.endsWith('.map') || (file.endsWith('.svelte.d.ts') && fs.existsSync(file.slice(0, -'.d.ts'.length)));
	fs.cpSync(path.join(modules, name, 'dist'), path.join(dir, 'src/lib'), {
		recursive: true,
		filter: (file) => !isGenerated(file)
	});

	const manifest = JSON.parse(fs.readFileSync(path.join(modules, name, 'package.json'), 'utf8'));
	const files = {
		'package.json': JSON.stringify(
			{
				...manifest,
				packageManager: undefined,
				scripts: { package: 'svelte-package' },
				devDependencies
			},
			null,
			'\t'
		),
		'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
		'svelte.config.js': 'export default {};\n',
		'.gitignore': 'node_modules\ndist\n.svelte-kit\n',
		'README.md': `# ${name}\n`
	};
	for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(dir, file), text);
	fs.writeFileSync(path.join(dir, typedModule), typedSource(0));
	exportFromIndex(dir, "export { padded } from './padded.js';");
	linkModules(modules, dir);
	commitAll(dir);
	return fs
		.readdirSync(path.join(dir, 'src/lib'), { recursive: true })
		.filter((file) => file.endsWith('.svelte'))
		.map((file) => path.join(dir, 'src/lib', file));
}

export function makeLegacyLibrary(dir: string) {
	const name = 'carbon-components-svelte';
	fs.cpSync(path.join(installOnce('bench-carbon', { [name]: '0.114.0' }), name), dir, { recursive: true });
	commitAll(dir);
}
