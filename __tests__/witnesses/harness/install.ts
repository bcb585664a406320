// The ways in which a tarball gets into an app. Each returns what went wrong, as a consumer does.
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { downloads } from '../../../scripts/npm-packages.ts';
import { exists, scratch, write } from '../../support/library.ts';
import { modulesOf, svelteWithLoader } from '../../support/toolchains.ts';
import { whileServing } from './loopback.ts';
import { run } from './node.ts';
import { manifestOf, unpack } from './pack.ts';

function link(target, place) {
	fs.mkdirSync(path.dirname(place), { recursive: true });
	fs.symlinkSync(target, place, 'junction');
}

function sharedFolderOf(name) {
	const modules = ['svelte5', 'kit2'].map(modulesOf).find((each) => exists(each, name));
	if (!modules) throw new Error(`No toolchain has ${name}.`);
	return path.join(modules, name);
}

/** Gives the package in `dir` what it declares, and nothing else. */
function provideDependencies(dir, app) {
	const { dependencies = {} } = manifestOf(dir);
	for (const [name, range] of Object.entries(dependencies)) {
		const place = path.join(dir, 'node_modules', name);
		if (name === 'svelte') {
			if (!semver.satisfies(app.svelte, range))
				link(path.join(svelteWithLoader(semver.minVersion(range).version), name), place);
		} else if (manifestOf(sharedFolderOf(name)).peerDependencies?.svelte) {
			// Through a link it would find the toolchain's Svelte instead of the app's.
			fs.cpSync(sharedFolderOf(name), place, { recursive: true });
			provideDependencies(place, app);
		} else link(sharedFolderOf(name), place);
	}
}

/** The layout of an install without hoisting, made of links into shared installs. */
function linked(app) {
	const modules = path.join(app.dir, 'node_modules');
	const dir = path.join(modules, app.name);
	unpack(app.tarball, dir, app);
	provideDependencies(dir, app);
	for (const name of ['svelte', 'svelte-loader'])
		link(path.join(svelteWithLoader(app.svelte), name), path.join(modules, name));
	const { peerDependencies = {}, peerDependenciesMeta = {} } = manifestOf(dir);
	for (const name of Object.keys(peerDependencies)) {
		if (name !== 'svelte' && !peerDependenciesMeta[name]?.optional)
			link(sharedFolderOf(name), path.join(modules, name));
	}
	return [];
}

/** The scope of the fixtures' private packages. Its registry is empty, so that no public one is asked for them. */
export const privateScope = '@kiln';

const npm = (app) =>
	whileServing(scratch(), (registry) => {
		write(app.dir, { '.npmrc': `${privateScope}:registry=${registry}\n` });
		return run(
			'npm',
			['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'],
			app.dir
		);
	});

const pnpm = (app) =>
	run(
		process.execPath,
		[
			path.join(modulesOf('managers'), 'pnpm/bin/pnpm.cjs'),
			'install',
			'--config.hoist=false',
			'--config.update-notifier=false',
			'--ignore-scripts',
			'--prefer-offline',
			'--no-frozen-lockfile',
			`--store-dir=${path.join(downloads, 'pnpm-store')}`
		],
		app.dir
	);

export const installers = { linked, npm, 'pnpm without hoisting': pnpm };
