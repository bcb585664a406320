// The repository's own files: what is generated, what is documented and what is distributed.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { generatedFiles } from '../scripts/generated.ts';
import { optionSchemas } from '../src/options/schema.ts';
import { rules } from '../src/rules/judge.ts';
import { baseEnvironment, checkout, start } from './support/cli.ts';
import {
	imageWithoutAlt,
	packagedLibrary,
	read,
	repository,
	scratch,
	sourceLibrary,
	tree,
	write
} from './support/library.ts';
import { nodeFolder } from './support/nodes.ts';

test.each(Object.keys(generatedFiles))(
	'%s is up to date with the source (run `npm run generate`)',
	(file) => {
		expect(read(checkout, file)).toBe(generatedFiles[file]);
	}
);

const pages = [
	'README.md',
	'CONTRIBUTING.md',
	'CHANGELOG.md',
	'SECURITY.md',
	...Object.keys(tree(path.join(checkout, 'docs')))
		.filter((name) => name.endsWith('.md'))
		.map((name) => `docs/${name}`)
];

function tokensOf(page, ...types) {
	const found = [];
	marked.walkTokens(marked.lexer(read(checkout, page)), (token) => {
		if (types.includes(token.type)) found.push(token);
	});
	return found;
}

/** Each relative link of a page, with the path that it leads to from the checkout. */
const linksOf = (page) =>
	tokensOf(page, 'link', 'image')
		.filter(({ href }) => !URL.canParse(href))
		.map(({ href }) => {
			const [file, anchor] = href.split('#');
			return { href, anchor, target: file ? path.posix.join(path.posix.dirname(page), file) : page };
		});

/** As GitHub derives them from the headings. */
const anchorsOf = (page) =>
	tokensOf(page, 'heading').map(({ text }) =>
		text
			.toLowerCase()
			.replace(/[^\p{L}\d _-]/gu, '')
			.replaceAll(' ', '-')
	);

test.each(pages)('the links and anchors of %s resolve', (page) => {
	const broken = linksOf(page).filter(
		({ target, anchor }) =>
			!fs.existsSync(path.join(checkout, target)) || (anchor && !anchorsOf(target).includes(anchor))
	);
	expect(broken.map(({ href }) => href)).toEqual([]);
});

test('the README links to every page', () => {
	const linked = ['README.md', ...linksOf('README.md').map(({ target }) => target)];
	expect(pages.filter((page) => !linked.includes(page))).toEqual([]);
});

test('every page that the code names exists', () => {
	const code = ['src', 'scripts', 'bench'].flatMap((dir) => Object.values(tree(path.join(checkout, dir))));
	const named = code.flatMap((text) => text.match(/(?<![\w/])docs\/[\w/-]+\.md/g) ?? []);
	expect(named).toContain('docs/rules.md');
	expect(named.filter((page) => !pages.includes(page))).toEqual([]);
});

test('every option is documented', () => {
	const page = read(checkout, 'docs/reference/options.md');
	expect(Object.keys(optionSchemas).filter((name) => !page.includes(`| \`${name}\``))).toEqual([]);
});

test('every rule is expected by some test', () => {
	const tests = Object.values(tree(path.join(checkout, '__tests__'))).join('\n');
	expect(
		[...rules.keys()].filter((id) => !new RegExp(`(error|warning|notice) ${id}[ ':]`).test(tests))
	).toEqual([]);
});

test.runIf(process.platform === 'linux')(
	'the CLI builds, imports and migrates on Node 20',
	{ tags: ['slow'] },
	async () => {
		const bin = nodeFolder(20);
		const run = async (cwd, ...args) => {
			const env = { PATH: bin + path.delimiter + process.env.PATH, XDG_CACHE_HOME: scratch() };
			const { stdout, stderr } = await start(
				path.join(bin, 'node'),
				[path.join(checkout, 'dist/cli.js'), ...args, '--format', 'json'],
				{ cwd, env }
			).finished;
			return JSON.parse(stdout || JSON.stringify({ stderr }));
		};
		const files = {
			'svelte.config.js': null,
			'src/lib/a.js': "import 'runed';\nimport { debounce } from 'lodash';\nexport const a = debounce;"
		};
		const dir = packagedLibrary(files, {
			dependencies: { runed: '0', lodash: '4' },
			peerDependencies: { svelte: '^5.7.0' }
		});
		expect(await run(dir)).toMatchObject({
			findings: [{ rule: 'ssr-commonjs-import', line: 2 }],
			skipped: [],
			failures: []
		});
		expect(await run(dir, 'migration')).toMatchObject({ percent: 100 });
	}
);

test.each(['a tarball', 'a git URL'])(
	'installed from %s, it gates a library',
	{ tags: ['slow'] },
	(source) => {
		const run = (command, cwd) =>
			execSync(command, {
				cwd,
				env: { ...baseEnvironment(), XDG_CACHE_HOME: scratch() },
				encoding: 'utf8',
				stdio: 'pipe'
			});
		const home = scratch();
		write(home, { 'package.json': {} });
		if (source === 'a tarball') {
			run(`npm pack --pack-destination "${home}"`, checkout);
			run(`npm install ./${fs.readdirSync(home).find((name) => name.endsWith('.tgz'))}`, home);
		} else {
			const dist = Object.entries(tree(path.join(checkout, 'dist'))).map(([name, text]) => [
				`dist/${name}`,
				text
			]);
			const origin = repository(
				{ '.gitignore': '', 'package.json': read(checkout, 'package.json'), ...Object.fromEntries(dist) },
				null
			);
			run(`npm install --allow-git=all git+${pathToFileURL(origin)}`, home);
		}
		const output = run(
			`"${path.join(home, 'node_modules/.bin/svelte-gate')}"`,
			sourceLibrary({ 'lib/A.svelte': imageWithoutAlt })
		);
		expect(output).toContain('warning lib/A.svelte:1:1 compile-warning');
	}
);
