// What most test files need from the registry. `.ci/run` starts this early, to have it done beside the linters.
import { installAhead } from '../../scripts/npm-packages.ts';
import { loadDescription } from './openapi.ts';
import { commonInstalls } from './toolchains.ts';

export async function download() {
	const installs = commonInstalls.map((install) => installAhead(...install));
	// This one blocks, so the others are started first.
	loadDescription();
	await Promise.all(installs);
}

if (import.meta.main) await download();
