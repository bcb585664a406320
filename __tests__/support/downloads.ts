// What most test files need from the registry. `.ci/run` starts this early, to have it done beside the linters.
import { installAhead } from '../../scripts/npm-packages.ts';
import { nodeFolder, nodeVersions } from './nodes.ts';
import { loadDescription } from './openapi.ts';
import { commonInstalls } from './toolchains.ts';

export async function download() {
	const installs = commonInstalls.map((install) => installAhead(...install));
	// These block, so the others are started first.
	loadDescription();
	// Before any test file starts, since two of them must not create one conda environment at once.
	if (process.platform === 'linux') Object.keys(nodeVersions).forEach(nodeFolder);
	await Promise.all(installs);
}

if (import.meta.main) await download();
