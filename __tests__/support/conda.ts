// Programs from conda-forge, installed once outside the checkout. Linux only.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { downloads } from '../../scripts/npm-packages.ts';

/** GitHub's runners have `conda`. Undefined where nothing can be installed. */
export const condaClient = () =>
	process.platform === 'linux' && process.arch === 'x64'
		? ['micromamba', 'conda'].find((client) => spawnSync(client, ['--version']).status === 0)
		: undefined;

/** The folder that holds the package's programs. */
export function fromCondaForge(name, version) {
	const prefix = path.join(downloads, `conda-${name}-${version}`);
	const done = path.join(prefix, 'done');
	if (!fs.existsSync(done)) {
		fs.rmSync(prefix, { recursive: true, force: true });
		const channel = ['--override-channels', '--channel', 'conda-forge'];
		execFileSync(condaClient(), ['create', '--yes', '--prefix', prefix, ...channel, `${name}=${version}`]);
		fs.writeFileSync(done, '');
	}
	return path.join(prefix, 'bin');
}

/** The command, or undefined if it is neither on the path nor to be had. */
export function findActionlint() {
	if (condaClient()) return path.join(fromCondaForge('actionlint', '1.7.12'), 'actionlint');
	return spawnSync('actionlint', ['-version']).status === 0 ? 'actionlint' : undefined;
}
