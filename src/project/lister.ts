import fs from 'node:fs';
import path from 'node:path';
import { ancestors, findUp, isFile } from '../base/paths.ts';
import { readText } from '../base/text.ts';
import { readLooseManifest } from './manifest.ts';

/** A package manager's algorithm for listing the files to pack. Releases with the same algorithm share one. */
export type Lister = 'npm-11' | 'npm-12' | 'pnpm-10' | 'pnpm-11' | 'yarn' | 'yarn-classic' | 'bun';

/** `declared` is the version or range in `packageManager` or `devEngines`. */
export function npmLister(declared: string | undefined, env: NodeJS.ProcessEnv): Lister {
	return (majorOf(declared) ?? majorOf(npmOnPath(env)) ?? 11) >= 12 ? 'npm-12' : 'npm-11';
}

export function pnpmLister(declared: string | undefined, dir: string): Lister {
	return (majorOf(declared) ?? majorOf(pnpmThatInstalled(dir)) ?? 10) >= 11 ? 'pnpm-11' : 'pnpm-10';
}

function majorOf(version: string | undefined): number | undefined {
	const digits = /\d+/.exec(version ?? '')?.[0];
	return digits === undefined ? undefined : Number(digits);
}

/** The version of the `npm` command, unless that is a version manager's shim, which would have to be started. */
function npmOnPath(env: NodeJS.ProcessEnv): string | undefined {
	const searched = Object.entries(env).find(([name]) => name.toUpperCase() === 'PATH')?.[1] ?? '';
	const command = searched
		.split(path.delimiter)
		.map((folder) => path.join(folder, process.platform === 'win32' ? 'npm.cmd' : 'npm'))
		.find(isFile);
	if (!command) return undefined;
	// The command is a link to `npm/bin/npm-cli.js` or, on Windows, a script beside node_modules.
	const folder = path.dirname(fs.realpathSync(command));
	const home = ancestors(folder)
		.slice(0, 2)
		.find((each) => path.basename(each) === 'npm' && isFile(path.join(each, 'package.json')));
	const file = path.join(home ?? path.join(folder, 'node_modules', 'npm'), 'package.json');
	return isFile(file) ? readLooseManifest(file).version : undefined;
}

/** pnpm records its version here. The file is YAML or JSON, and loading a YAML parser would slow a cache hit down. */
export function pnpmThatInstalled(dir: string): string | undefined {
	const file = findUp([path.join('node_modules', '.modules.yaml')], dir);
	return file && /^\s*"?packageManager"?: *["']?pnpm@([\d.]+)/m.exec(readText(file))?.[1];
}
