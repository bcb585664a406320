import { describe, expect, test } from 'vitest';
import { hashLockedPackages } from '../src/cache/lockfile.ts';
import { gate } from './support/cli.ts';
import {
	below,
	commit,
	imageWithoutAlt,
	packagedFiles,
	repository,
	scratch,
	sourceFiles,
	write
} from './support/library.ts';

const first = {
	own: 1,
	direct: 1,
	deep: 1,
	aliased: 1,
	ofRoot: 1,
	ofCore: 1,
	ofSite: 1,
	hoisted: 1,
	bytes: 1
};

const npm = (versions) => {
	const at = (name, rest = {}) => ({ version: `${versions[name]}.0.0`, ...rest });
	return {
		'package-lock.json': {
			lockfileVersion: 3,
			version: `${versions.own}.0.0`,
			packages: {
				'': { devDependencies: { ofRoot: '*' } },
				ui: at('own', { dependencies: { direct: '*', core: '*', alias: 'npm:aliased@*' } }),
				core: { dependencies: { ofCore: '*' } },
				site: { dependencies: { ofSite: '*', hoisted: '*', deep: '*' } },
				'node_modules/core': { link: true, resolved: 'core' },
				'node_modules/direct': at('direct', { dependencies: { deep: '*' }, integrity: versions.bytes }),
				'node_modules/direct/node_modules/deep': at('deep', { peerDependencies: { direct: '*' } }),
				'node_modules/deep': at('ofSite'),
				'ui/node_modules/alias': at('aliased'),
				...Object.fromEntries(
					['ofRoot', 'ofCore', 'ofSite', 'hoisted'].map((name) => [`node_modules/${name}`, at(name)])
				)
			}
		}
	};
};

const pnpm = ({ direct, deep, aliased, ofRoot, ofCore, ofSite, hoisted, bytes }) => ({
	'pnpm-lock.yaml': `lockfileVersion: '9.0'
importers:
  .: { devDependencies: { ofRoot: { version: ${ofRoot}.0.0 } } }
  ui: { dependencies: { direct: { version: ${direct}.0.0(peer@1.0.0) }, core: { version: 'link:../core' }, alias: { version: aliased@1.0.0 } } }
  core: { dependencies: { ofCore: { version: ${ofCore}.0.0 } } }
  site: { dependencies: { ofSite: { version: ${ofSite}.0.0 }, hoisted: { version: ${hoisted}.0.0 } } }
packages:
  direct@${direct}.0.0: { resolution: { integrity: ${bytes} } }
  aliased@1.0.0: { resolution: { integrity: ${aliased} } }
snapshots:
  direct@${direct}.0.0(peer@1.0.0): { dependencies: { deep: ${deep}.0.0 } }
  aliased@1.0.0: {}
  deep@${deep}.0.0: {}
  ofSite@${ofSite}.0.0: {}
  hoisted@${hoisted}.0.0: {}
`
});

function counting(lockfile) {
	const root = scratch();
	const hash = (versions) => {
		write(root, lockfile(versions));
		return hashLockedPackages(`${root}/ui`, root, ['site'], ['hoisted']);
	};
	return Object.keys(first).filter((name) => hash({ ...first, [name]: 2 }) !== hash(first));
}

describe('a lockfile', () => {
	test.each(Object.entries({ npm, pnpm }))(
		'of %s counts by the packages that are reached',
		(_name, lockfile) => {
			expect(counting(lockfile)).toEqual([
				'direct',
				'deep',
				'aliased',
				'ofRoot',
				'ofCore',
				'hoisted',
				'bytes'
			]);
		}
	);

	test.each([
		['yarn.lock', ''],
		['package-lock.json', '<<<<<<< '],
		['pnpm-lock.yaml', '[ '],
		['pnpm-lock.yaml', "lockfileVersion: '6.0'\nother: "]
	])('%s counts as a whole if it starts with "%s"', (file, start) => {
		expect(counting((versions) => ({ [file]: start + JSON.stringify(versions) }))).toEqual(
			Object.keys(first)
		);
	});
});

test("new settings and another package's dependencies are hits, and the settings apply", async () => {
	const dir = repository({
		'package.json': { private: true, workspaces: ['ui', 'site'] },
		'site/package.json': { name: 'site', private: true },
		...below('ui', sourceFiles({ 'lib/Photo.svelte': imageWithoutAlt })),
		...npm(first)
	});
	const after = async (change) => {
		commit(dir, change);
		const { cache, brief } = await gate(dir, ['ui']);
		return [cache, ...brief.map((line) => line.split(' ')[0])];
	};
	await gate(dir, ['ui']);
	expect(await after({ 'svelte-gate.json': { rules: { 'compile-warning': 'error' } } })).toEqual([
		'hit',
		'error'
	]);
	expect(await after({ 'svelte-gate.json': { ignore: [{ paths: ['ui/lib/Photo.svelte'] }] } })).toEqual([
		'hit'
	]);
	expect(await after({ 'svelte-gate.json': null, ...npm({ ...first, ofSite: 2 }) })).toEqual([
		'hit',
		'warning'
	]);
	expect(await after(npm({ ...first, deep: 2 }))).toEqual(['miss', 'warning']);
});

test('new options build nothing, and a new version builds incrementally', { tags: ['slow'] }, async () => {
	const files = packagedFiles({ ...npm(first), 'svelte-gate.json': { app: 'off' } });
	const dir = repository(files);
	const after = async (change) => {
		commit(dir, change);
		const { packages, log } = await gate(dir);
		return log.includes('nothing is built') ? 'restored' : (packages[0].build ?? packages[0].cache);
	};
	await gate(dir);
	expect(await after({ 'svelte-gate.json': { app: 'off', examples: 'none' } })).toBe('restored');
	const bumped = { 'package.json': { ...files['package.json'], version: '2.0.0' } };
	expect(await after({ ...bumped, ...npm({ ...first, own: 2 }) })).toBe('partial');
	// A package that it reaches is a miss, and the declarations stand, since no file that TypeScript read has changed.
	expect(await after(npm({ ...first, deep: 2 }))).toBe('partial');
});
