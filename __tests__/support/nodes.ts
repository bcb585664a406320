// Other releases of Node, for what differs between them. Linux only.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { downloads, installOnce } from '../../scripts/npm-packages.ts';

export const nodeVersions = {
	/** The oldest minor that the CLI supports. */
	20: '20.12.2',
	/** The first major with a `localStorage` of its own. */
	25: '25.8.2'
};

function fromCondaForge(version) {
	const prefix = path.join(downloads, `conda-nodejs-${version}`);
	const done = path.join(prefix, 'done');
	if (!fs.existsSync(done)) {
		fs.rmSync(prefix, { recursive: true, force: true });
		const channel = ['--override-channels', '--channel', 'conda-forge'];
		execFileSync('micromamba', ['create', '--yes', '--prefix', prefix, ...channel, `nodejs=${version}`]);
		fs.writeFileSync(done, '');
	}
	return path.join(prefix, 'bin');
}

function fromNpm(version) {
	const name = `node-linux-${process.arch}`;
	return path.join(installOnce(`node-${version}`, { [name]: version }), name, 'bin');
}

/** The folder that holds `node`. The copy on npm is a third party's, so conda-forge's build comes first. */
export function nodeFolder(major) {
	const canUseConda = process.arch === 'x64' && spawnSync('micromamba', ['--version']).status === 0;
	return (canUseConda ? fromCondaForge : fromNpm)(nodeVersions[major]);
}
