// Small libraries in real git repositories, on real toolchains.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { linkModules } from '../../scripts/npm-packages.ts';
import { modulesOf, toolchains } from './toolchains.ts';

export const scratch = () => fs.mkdtempSync(path.join(process.env.TEST_SCRATCH, 't-'));

export const json = (value) => `${JSON.stringify(value, null, '\t')}\n`;

/** An object is written as JSON, and `null` removes a file. */
export function write(dir, files) {
	for (const [name, content] of Object.entries(files)) {
		const file = path.join(dir, name);
		fs.mkdirSync(path.dirname(file), { recursive: true });
		if (content === null) fs.rmSync(file, { force: true, recursive: true });
		else
			fs.writeFileSync(
				file,
				typeof content === 'string' || Buffer.isBuffer(content) ? content : json(content)
			);
	}
}

export const read = (dir, name) => fs.readFileSync(path.join(dir, name), 'utf8');
export const exists = (dir, name) => fs.existsSync(path.join(dir, name));

/** Every file below `dir` with its contents. */
export function tree(dir) {
	const names = fs
		.readdirSync(dir, { recursive: true })
		.filter((name) => fs.statSync(path.join(dir, name)).isFile());
	return Object.fromEntries(names.sort().map((name) => [name.replaceAll('\\', '/'), read(dir, name)]));
}

const identity = [
	'user.name=test',
	'user.email=test@example.com',
	'protocol.file.allow=always',
	'core.autocrlf=false',
	'commit.gpgsign=false'
];

export const git = (cwd, ...args) =>
	execFileSync('git', [...identity.flatMap((setting) => ['-c', setting]), ...args], {
		cwd,
		encoding: 'utf8',
		stdio: 'pipe'
	}).trim();

export function commit(dir, files = {}) {
	write(dir, files);
	git(dir, 'add', '-A');
	git(dir, 'commit', '-q', '--allow-empty', '-m', 'Change');
	return git(dir, 'rev-parse', 'HEAD');
}

export const install = (dir, toolchain = 'svelte5') => linkModules(modulesOf(toolchain), dir);

const gitignore = { '.gitignore': 'node_modules\ndist\n.svelte-kit\n' };

/** The files of `repository`, without git. */
export function folder(files, toolchain = 'svelte5') {
	const dir = scratch();
	write(dir, { ...gitignore, ...files });
	if (toolchain) install(dir, toolchain);
	return dir;
}

export function repository(files, toolchain = 'svelte5') {
	const dir = scratch();
	git(dir, 'init', '-q', '-b', 'main');
	commit(dir, { ...gitignore, ...files });
	if (toolchain) install(dir, toolchain);
	return dir;
}

export function clone(origin, ...flags) {
	const dir = scratch();
	git(dir, 'clone', '-q', ...flags, `file://${origin}`, '.');
	install(dir);
	return dir;
}

export const below = (folder, files) =>
	Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

export const script = (code, markup = '', attributes = '') =>
	`<script${attributes}>\n${code}\n</script>\n${markup}\n`;
export const typed = (code, markup = '') => script(code, markup, ' lang="ts"');

const common = {
	name: 'kiln',
	version: '1.0.0',
	license: 'MIT',
	type: 'module',
	sideEffects: ['**/*.css'],
	peerDependencies: { svelte: '^5.0.0' }
};

/** A root entry that leads to each of the given files. */
function indexOf(files, folder, rename) {
	const names = Object.keys(files).filter(
		(name) =>
			name.startsWith(folder) && files[name] !== null && !/(^|\/)_|\.d\.ts$|\/index\.[jt]s$/.test(name)
	);
	const code = names
		.map((name) => rename(name.slice(folder.length)))
		.filter((name) => /\.(svelte|js)$/.test(name));
	// A declaration that the test wrote does not know these names, so they are made private.
	const prefix = files[`${folder}index.d.ts`] ? '_m' : 'm';
	return code.map((name, index) => `export * as ${prefix}${index} from './${name}';\n`).join('');
}

/** A library that ships `lib/` as it is. Files whose names start with `_` are left out of its index. */
export function sourceFiles(files = {}, manifest = {}) {
	const all = { 'lib/Rule.svelte': '<hr />\n', ...files };
	return {
		'package.json': {
			...common,
			files: ['lib'],
			exports: { '.': { types: './lib/index.d.ts', svelte: './lib/index.js' } },
			...manifest
		},
		'lib/index.js': indexOf(all, 'lib/', (name) => name),
		'lib/index.d.ts': 'export {};\n',
		...all
	};
}

export const sourceLibrary = (files = {}, manifest = {}, toolchain = 'svelte5') =>
	repository(sourceFiles(files, manifest), toolchain);

/** The same library without git, for `gateInProcess`. */
export const sourceFolder = (files = {}, manifest = {}, toolchain = 'svelte5') =>
	folder(sourceFiles(files, manifest), toolchain);

const withVite =
	"import { vitePreprocess } from '@sveltejs/vite-plugin-svelte';\nexport default { preprocess: vitePreprocess() };\n";
const appHtml = '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>\n';
export const compilerOptions = {
	target: 'ES2022',
	module: 'ESNext',
	moduleResolution: 'bundler',
	lib: ['ES2022'],
	strict: true,
	allowJs: true,
	skipLibCheck: true,
	verbatimModuleSyntax: true,
	types: []
};

const configs = {
	svelte5: { 'svelte.config.js': withVite, 'tsconfig.json': { compilerOptions } },
	svelte4: {
		'svelte.config.js':
			"import { sveltePreprocess } from 'svelte-preprocess';\nexport default { preprocess: sveltePreprocess() };\n",
		'tsconfig.json': { compilerOptions }
	},
	kit2: {
		'svelte.config.js': withVite,
		'tsconfig.json': { extends: './.svelte-kit/tsconfig.json' },
		'src/app.html': appHtml
	},
	kit3: {
		'vite.config.js':
			"import { sveltekit } from '@sveltejs/kit/vite';\nexport default { plugins: [sveltekit()] };\n",
		'tsconfig.json': { extends: '$app/tsconfig', include: ['src'] },
		'src/app.html': appHtml
	}
};

/** Loading Vite takes a third of a small build, and its preprocessor does nothing to other files. */
const hasStyleLanguage = (files) => Object.values(files).some((text) => /<style[^>]* lang=/.test(text));

/** A library that svelte-package builds from `src/lib`. */
export function packagedFiles(files = {}, manifest = {}, toolchain = 'svelte5') {
	const all = { 'src/lib/Rule.svelte': '<hr />\n', ...files };
	return {
		'package.json': {
			...common,
			scripts: { package: 'svelte-package' },
			files: ['dist'],
			exports: { '.': { types: './dist/index.d.ts', svelte: './dist/index.js' } },
			...(toolchain === 'svelte4' && { peerDependencies: { svelte: '^4.0.0' } }),
			devDependencies: toolchains[toolchain],
			...manifest
		},
		'src/lib/index.ts': indexOf(all, 'src/lib/', (name) => name.replace(/\.ts$/, '.js')),
		...configs[toolchain],
		...(toolchain === 'svelte5' && !hasStyleLanguage(all) && { 'svelte.config.js': 'export default {};\n' }),
		...all
	};
}

export const packagedLibrary = (files = {}, manifest = {}, toolchain = 'svelte5') =>
	repository(packagedFiles(files, manifest, toolchain), toolchain);

/** The same real packager in about half the time, for a test that is not about declarations: it generates none. */
export const untypedFiles = (files = {}, manifest = {}) =>
	packagedFiles(
		{ 'src/lib/index.d.ts': 'export {};\n', ...files },
		{ scripts: { package: 'svelte-package --types=false' }, ...manifest }
	);

export const untypedLibrary = (files = {}, manifest = {}) => repository(untypedFiles(files, manifest));

/** A library whose quick build copies `src/lib` to `dist`, and counts its runs in the ignored `node_modules/builds`. */
export function copiedFiles(files = {}, manifest = {}, extraCode = '') {
	const { 'package.json': base, ...sources } = sourceFiles(files);
	const lib = Object.entries(sources).map(([name, text]) => [name.replace(/^lib\//, 'src/lib/'), text]);
	return {
		'package.json': {
			...base,
			scripts: { build: 'node build.js' },
			files: ['dist'],
			exports: { '.': { types: './dist/index.d.ts', svelte: './dist/index.js' } },
			...manifest
		},
		'build.js': `import fs from 'node:fs';\nfs.cpSync('src/lib', 'dist', { recursive: true });\nfs.mkdirSync('node_modules', { recursive: true });\nfs.appendFileSync('node_modules/builds', 'x');\n${extraCode}\n`,
		...Object.fromEntries(lib)
	};
}

export const copiedLibrary = (files = {}, manifest = {}, extraCode = '') =>
	repository(copiedFiles(files, manifest, extraCode));

export const builds = (dir) =>
	exists(dir, 'node_modules/builds') ? read(dir, 'node_modules/builds').length : 0;

/** A module of about that many gzipped bytes, which bundlers keep unless `sideEffects` lets them drop it. */
export function tableOf(bytes) {
	const digits = createHash('shake256', { outputLength: bytes }).digest('hex');
	return `export const atlas = JSON.parse('"${digits}"');\n`;
}

export const imageWithoutAlt = '<img src="a.png" />\n';

export const lfsPointer = (text) =>
	`version https://git-lfs.github.com/spec/v1\noid sha256:${createHash('sha256').update(text).digest('hex')}\nsize ${text.length}\n`;

/** A package's tarball. Built by hand, since no archiver writes the bad entries that `extra` may hold. */
export function archive(files, extra = []) {
	const entries = Object.entries(below('package', files))
		.filter(([, text]) => text !== null)
		.map(([name, text]) => ({ path: name, body: typeof text === 'string' ? text : json(text) }));
	const blocks = [...entries, ...extra].flatMap(({ body = '', ...fields }) => {
		const header = new Header({ type: 'File', mode: 0o644, size: Buffer.byteLength(body), ...fields });
		header.encode();
		return [header.block, Buffer.from(body), Buffer.alloc(-Buffer.byteLength(body) & 511)];
	});
	return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}
