// Compares our imitation of packing with the real package managers: one table of layouts, each packed by all.
import path from 'node:path';
import { describe, test } from 'vitest';
import { listPackedFiles } from '../src/build/pack/index.ts';
import { readPackage } from '../src/project/manifest.ts';
import { findWorkspace } from '../src/project/monorepo.ts';
import { openProject } from '../src/project/project.ts';
import { publicationOf } from '../src/project/published.ts';
import { below, scratch, tree, write } from './support/library.ts';
import { callManager, managers, packWith } from './support/managers.ts';

const empty = (names) =>
	Object.fromEntries(
		names
			.trim()
			.split(/\s+/)
			.map((name) => [name, ''])
	);

const sources = empty(`
	README.md LICENSE CHANGELOG.md Top.svelte top.test.js main.js module.js browser.js bin/cli.js docs/README.md
	dist/index.js dist/index.d.ts dist/index.test.js dist/deep/Tile.svelte dist/deep/tile.spec.js dist/private/key.js
	src/index.js src/Tile.svelte src/lib/glaze.js src/lib/glaze.test.js src/lib/deep/clay.js src/lib/deep/clay.test.js
`);

/** `root` holds the files of a workspace, of which the package is a member. `only` names the managers that a layout is about. */
const layouts = {
	'`files` with nested negations': {
		manifest: {
			files: [
				'dist',
				'!dist/**/*.test.*',
				'!dist/**/*.spec.*',
				'!dist/private',
				'src/lib',
				'!src/lib/**/*.test.*'
			]
		},
		files: { '.gitignore': 'dist\n' }
	},
	'globs with no folder': { manifest: { files: ['*.svelte', 'src/index.js', 'dist', '!*.test.*'] } },
	'a file that is excluded and included': {
		manifest: {
			files: ['!dist/deep', './dist/', '!dist/private/**', 'dist/private/key.js', 'src/index.js', '!src/*.js']
		}
	},
	'nested ignore files under `files`': {
		manifest: { files: ['dist', 'src/**/*.js'] },
		files: {
			'.npmignore': 'dist/deep\n',
			'dist/.gitignore': 'private\n*.test.js\n',
			'src/lib/.npmignore': 'deep/\n'
		}
	},
	'nested ignore files alone': {
		files: {
			'.gitignore': 'dist\n',
			'.npmignore': '*.test.js\n/docs\nCHANGELOG.md\nprivate/\n',
			'src/.gitignore': '/index.js\n',
			'src/lib/.npmignore': '!glaze.test.js\ndeep\n'
		}
	},
	'an .npmignore that ignores all and takes some back': {
		files: { '.npmignore': '*\n!dist/**\n!src/lib/*.js\ndist/private\n' }
	},
	'a negation beside files that git ignores': {
		only: ['yarn 1', 'npm 11'],
		manifest: { files: ['dist', '!dist/**/*.test.*'] },
		files: {
			'.gitignore': 'dist\n.env\n',
			...empty('.env .npmrc yarn.lock .svelte-kit/a.js node_modules/a/a.js')
		}
	},
	'globs with a leading dot or slash': {
		only: ['yarn 1'],
		manifest: { files: ['./src/lib/**/*', './dist', './main.js', '/bin', '*/module.js'] },
		files: {
			'.gitignore': '!.env.example\n',
			'docs/.gitignore': '!README.md\n',
			...empty('.env.example history/a.md')
		}
	},
	'a .yarnignore': {
		only: ['yarn 1'],
		files: {
			'.gitignore': 'dist\n',
			'.yarnignore': '# bin\nDOCS\n./main.js\n*.spec.js\n',
			'.npmignore': 'private\r\nbin/\r\n',
			'src/.yarnignore': '*.js\nlib/deep/**\n!**/clay.js\n',
			...empty('.npmrc .yarnrc yarn.lock yarn-error.log package-lock.json dist/.a.swp')
		}
	},
	'entry fields outside `files`': {
		manifest: {
			files: ['dist'],
			main: 'main.js',
			module: 'module.js',
			browser: 'browser.js',
			bin: { kiln: 'bin/cli.js' }
		}
	},
	'entry fields outside `files`, with a leading dot': {
		manifest: {
			files: ['dist'],
			main: './main.js',
			module: './module.js',
			browser: './browser.js',
			bin: { kiln: './bin/cli.js' }
		}
	},
	"a workspace root's .gitignore": { root: { '.gitignore': 'dist\n/docs\n' } },
	"a workspace root's .npmignore, and one on the way": {
		root: { '.gitignore': 'dist\n', '.npmignore': '*.test.js\nbin\n', 'packages/.gitignore': 'docs\n' },
		files: { '.gitignore': '!bin\n' }
	},
	'`files` in a workspace, with `workspace:` ranges': {
		root: { '.gitignore': 'dist\n*.test.js\n' },
		manifest: {
			files: ['dist'],
			dependencies: { clay: 'workspace:^', slip: 'workspace:*' },
			peerDependencies: { clay: 'workspace:~' },
			optionalDependencies: { ash: 'workspace:^2.0.0' }
		}
	},
	'`catalog:` ranges': {
		root: {},
		catalogs: { catalog: { clay: '^2.0.0' }, catalogs: { next: { slip: '~2.1.0' } } },
		manifest: { files: ['dist'], dependencies: { clay: 'catalog:', slip: 'catalog:next' } }
	},
	'overrides in publishConfig': {
		manifest: {
			files: ['dist'],
			main: 'src/index.js',
			types: 'src/index.js',
			svelte: 'src/index.js',
			exports: './src/index.js',
			publishConfig: {
				type: 'module',
				main: 'main.js',
				module: 'module.js',
				browser: 'browser.js',
				bin: { kiln: 'bin/cli.js' },
				types: 'dist/index.d.ts',
				typings: 'dist/index.d.ts',
				typesVersions: { '*': { '*': ['dist/*'] } },
				svelte: 'dist/index.js',
				exports: './dist/index.js',
				imports: { '#tile': './dist/deep/Tile.svelte' }
			}
		}
	},
	'publishConfig.directory': {
		manifest: { files: ['src'], publishConfig: { directory: 'dist' } },
		files: {
			'.gitignore': 'dist\n',
			'dist/package.json': {
				name: 'kiln',
				version: '1.0.0',
				main: 'index.js',
				files: ['deep', '!**/*.spec.js']
			}
		}
	}
};

const comparedFields = `type main module browser bin svelte types typings typesVersions exports imports
	dependencies peerDependencies optionalDependencies`.split(/\s+/);
const comparedOf = (manifest) => Object.fromEntries(comparedFields.map((field) => [field, manifest[field]]));

/** Its siblings are linked, so that no install needs the registry. */
function workspaceFiles(name, { root, catalogs = {} }) {
	const { packageManager } = managers[name];
	const sibling = (member) => [`packages/${member}/package.json`, { name: member, version: '2.1.0' }];
	return {
		'package.json': {
			private: true,
			packageManager,
			workspaces: ['packages/*'],
			...(name === 'bun' && catalogs)
		},
		...(name.startsWith('pnpm') && {
			'pnpm-workspace.yaml': { packages: ['packages/*'], linkWorkspacePackages: true, ...catalogs }
		}),
		...(name === 'yarn' && { '.yarnrc.yml': catalogs }),
		...Object.fromEntries(['clay', 'slip', 'ash'].map(sibling)),
		...root
	};
}

async function layOut(name, layout) {
	const top = scratch();
	const manifest = { name: 'kiln', version: '1.0.0', ...layout.manifest };
	const files = { ...sources, ...layout.files, 'package.json': manifest };
	if (layout.root) write(top, { ...workspaceFiles(name, layout), ...below('packages/kiln', files) });
	else
		write(top, { ...files, 'package.json': { ...manifest, packageManager: managers[name].packageManager } });
	if (name === 'yarn' || (manifest.dependencies && !name.startsWith('npm') && name !== 'yarn 1'))
		await callManager(name, top, 'install');
	return layout.root ? path.join(top, 'packages/kiln') : top;
}

async function predict(dir) {
	const project = await openProject(readPackage(dir));
	const workspace = await findWorkspace(dir);
	const publication = publicationOf(project, workspace);
	// A folder that is published in the package's place has a manifest of its own.
	const manifest = publication.dir === dir ? publication.manifest : readPackage(publication.dir).manifest;
	const files = await listPackedFiles({ ...publication, manifest }, project.lister, workspace);
	return { files, manifest: comparedOf(manifest) };
}

/** pnpm 12 notes its own version in the lockfile, whatever the command. */
const workTree = (dir) => ({ ...tree(dir), 'pnpm-lock.yaml': undefined });

describe.each(Object.entries(layouts))('%s', (_title, layout) => {
	test.concurrent.for(layout.only ?? Object.keys(managers))(
		'is packed as by %s',
		async (name, { expect }) => {
			const dir = await layOut(name, layout);
			const before = workTree(dir);
			const ours = await predict(dir);
			const { files, manifest } = await packWith(name, dir);
			expect(ours).toEqual({ files, manifest: comparedOf(manifest) });
			expect(workTree(dir)).toEqual(before);
		}
	);
});
