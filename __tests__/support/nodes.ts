// Other releases of Node, for what differs between them. Linux only.
import path from 'node:path';
import { installOnce } from '../../scripts/npm-packages.ts';
import { condaClient, fromCondaForge } from './conda.ts';

export const nodeVersions = {
	/** The oldest minor that the CLI supports. */
	20: '20.12.2',
	/** The first major with a `localStorage` of its own. */
	25: '25.8.2'
};

function fromNpm(version) {
	const name = `node-linux-${process.arch}`;
	return path.join(installOnce(`node-${version}`, { [name]: version }), name, 'bin');
}

/** The folder that holds `node`. The copy on npm is a third party's, so conda-forge's build comes first. */
export function nodeFolder(major) {
	return condaClient() ? fromCondaForge('nodejs', nodeVersions[major]) : fromNpm(nodeVersions[major]);
}
