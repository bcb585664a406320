import { kitBuild, kitHydration } from './kit.ts';
import { command, node25Import, nodeImport, nodeRequire } from './node.ts';
import { tsc } from './tsc.ts';
import { viteBuild, viteDev, viteServerRender } from './vite.ts';
import { webpack } from './webpack.ts';

/**
 * A consumer takes an app in which the library is installed, and returns a text for each thing that went wrong.
 * Each batch has a file in `consumers/`, so that its witnesses share one process, one browser and the loaded tools.
 */
export const batches = {
	'vite-build': { 'vite build': viteBuild },
	'vite-server': { 'vite server render': viteServerRender, 'vite dev': viteDev },
	kit: {
		'oldest kit build': kitBuild('oldest'),
		'newest kit build': kitBuild('newest'),
		'kit hydration': kitHydration
	},
	webpack: { webpack },
	node: { 'node import': nodeImport, 'node 25 import': node25Import, 'node require': nodeRequire, command },
	tsc: { 'tsc bundler': tsc('bundler'), 'tsc nodenext': tsc('nodenext') }
};

export const consumers = Object.assign({}, ...Object.values(batches));

export const needsLinux = (consumer) => consumer === 'node 25 import';

export const needsBrowser = (consumer) =>
	['vite build', 'vite dev', 'webpack', 'kit hydration'].includes(consumer);
