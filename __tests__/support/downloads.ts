// What the tests need from the registry. `.ci/run` starts this early, to have it done beside the linters.
import { installAhead } from '../../scripts/npm-packages.ts';
import { findActionlint } from './conda.ts';
import { nodeFolder, nodeVersions } from './nodes.ts';
import { loadDescription } from './openapi.ts';
import { appSveltes, loaderInstall, toolchains } from './toolchains.ts';

const named = (...names) => names.map((name) => [name, toolchains[name]]);

/** What the tier and those before it need. A package that only one test needs is installed by that test. */
export async function download(tier) {
	const installs = {
		quick: named('svelte5', 'svelte4', 'kit3'),
		bundle: named('svelte5', 'svelte4', 'kit3', 'kit2'),
		slow: [...Object.entries(toolchains), ...appSveltes.map(loaderInstall)]
	}[tier].map((install) => installAhead(...install));
	// These block, so the others are started first.
	if (tier !== 'quick') loadDescription();
	// Before any test file starts, since two of them must not create one conda environment at once.
	if (tier === 'slow' && process.platform === 'linux') Object.keys(nodeVersions).forEach(nodeFolder);
	if (tier === 'slow') findActionlint();
	await Promise.all(installs);
}

if (import.meta.main) await download('slow');
