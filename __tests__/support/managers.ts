// The real package managers, at pinned versions.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { list } from 'tar';
import { installOnce } from '../../scripts/npm-packages.ts';
import { baseEnvironment, start } from './cli.ts';
import { scratch } from './library.ts';
import { modulesOf, toolchains } from './toolchains.ts';

const bunPackage = Object.keys(toolchains.managers).find((name) => name.startsWith('@oven/'));

const npm = (version) => ({
	packageManager: `npm@${version}`,
	command: () => [
		process.execPath,
		path.join(installOnce(`npm-${version}`, { npm: version }), 'npm/bin/npm-cli.js')
	],
	pack: (tarball) => ['pack', '--pack-destination', path.dirname(tarball)]
});

/** `packageManager` is the value of that field with which a project chooses the manager. */
export const managers = {
	'npm 10': npm('10.9.11'),
	'npm 11': npm('11.19.1'),
	'npm 12': npm('12.2.3'),
	pnpm: {
		packageManager: `pnpm@${toolchains.managers.pnpm}`,
		command: () => [process.execPath, path.join(modulesOf('managers'), 'pnpm/bin/pnpm.cjs')],
		pack: (tarball) => ['pack', '--out', tarball]
	},
	'pnpm 12': {
		packageManager: 'pnpm@12.30.1',
		command: () => [
			path.join(
				installOnce('pnpm-12.30.1', { pnpm: '12.30.1' }),
				`@pnpm/exe.${process.platform}-${process.arch}`,
				'pnpm'
			)
		],
		pack: (tarball) => ['pack', '--out', tarball]
	},
	yarn: {
		packageManager: `yarn@${toolchains.managers['@yarnpkg/cli-dist']}`,
		command: () => [process.execPath, path.join(modulesOf('managers'), '@yarnpkg/cli-dist/bin/yarn.js')],
		pack: (tarball) => ['pack', '--out', tarball]
	},
	'yarn 1': {
		packageManager: 'yarn@1.22.22',
		command: () => [
			process.execPath,
			path.join(installOnce('yarn-1.22.22', { yarn: '1.22.22' }), 'yarn/bin/yarn.js')
		],
		pack: (tarball) => ['pack', '--filename', tarball]
	},
	bun: {
		packageManager: 'bun@1.5.0',
		command: () => [path.join(installOnce('bun-1.5.0', { [bunPackage]: '1.5.0' }), bunPackage, 'bin/bun')],
		pack: (tarball) => ['pm', 'pack', '--destination', path.dirname(tarball)]
	}
};

let registry;

function environment() {
	registry ??= execFileSync('npm config get registry', { shell: true, encoding: 'utf8' }).trim();
	return {
		...baseEnvironment(),
		YARN_NPM_REGISTRY_SERVER: registry,
		YARN_ENABLE_TELEMETRY: '0',
		YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
		YARN_NPM_MINIMAL_AGE_GATE: '0',
		npm_config_update_notifier: 'false',
		DO_NOT_TRACK: '1'
	};
}

/** Returns what the manager printed, and throws if it fails. */
export async function callManager(name, cwd, ...args) {
	const [program, ...leading] = managers[name].command();
	const { status, stdout, both } = await start(program, [...leading, ...args], { cwd, env: environment() })
		.finished;
	if (status !== 0) throw new Error(`${name} ${args.join(' ')} ended with ${status}:\n${both}`);
	return stdout;
}

/** Really packs, with lifecycle scripts, to a place outside the project. Yarn needs an install first. */
export async function packWith(name, dir) {
	const destination = scratch();
	await callManager(name, dir, ...managers[name].pack(path.join(destination, 'package.tgz')));
	const tarball = path.join(destination, fs.readdirSync(destination)[0]);
	const files = [];
	const manifest = [];
	const onReadEntry = (entry) => {
		// Yarn 1 gives folders an entry too.
		if (entry.type !== 'Directory') files.push(entry.path.slice('package/'.length));
		if (entry.path === 'package/package.json') entry.on('data', (chunk) => manifest.push(chunk));
	};
	list({ file: tarball, sync: true, onReadEntry });
	return { tarball, files: files.sort(), manifest: JSON.parse(Buffer.concat(manifest).toString()) };
}
