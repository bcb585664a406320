import { kitBuild } from './kit.ts';
import { command, node25Import, nodeImport, nodeRequire } from './node.ts';
import { tsc } from './tsc.ts';
import { viteBuild, viteDev, viteServerRender } from './vite.ts';
import { webpack } from './webpack.ts';

/** Each takes an app in which the library is installed, and gives a text for each thing that went wrong. */
export const consumers = {
	'vite build': viteBuild,
	'vite server render': viteServerRender,
	'vite dev': viteDev,
	'oldest kit build': kitBuild('oldest'),
	'newest kit build': kitBuild('newest'),
	webpack,
	'node import': nodeImport,
	'node 25 import': node25Import,
	'node require': nodeRequire,
	'tsc bundler': tsc('bundler'),
	'tsc nodenext': tsc('nodenext'),
	command
};

export const needsLinux = (consumer) => consumer === 'node 25 import';

export const needsBrowser = (consumer) => ['vite build', 'vite dev', 'webpack'].includes(consumer);
