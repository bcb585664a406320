import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { GateError } from '../base/errors.ts';
import { ancestors, findUp, isFile } from '../base/paths.ts';
import { cleanEnvironment, run, withoutCredentials } from '../base/process/run.ts';
import { readText } from '../base/text.ts';
import { lastLines } from '../base/words.ts';
import { parseLooseManifest } from './manifest.ts';

export interface Installed {
	dir: string;
	version: string;
	exports?: unknown;
	bin?: string | Record<string, string>;
	peerDependencies?: Record<string, string>;
	peerDependenciesMeta?: Record<string, { optional?: boolean } | undefined>;
}

/** Yarn's Plug'n'Play map, which replaces node_modules. */
export const findPlugAndPlay = (dir: string): string | undefined => findUp(['.pnp.cjs'], dir);

/** The environment in which a project's code runs: its tools on the path, our secrets left out. */
export function projectEnvironment(dir: string): NodeJS.ProcessEnv {
	const env = cleanEnvironment();
	const pathKey = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
	const bins = ancestors(dir).map((folder) => path.join(folder, 'node_modules', '.bin'));
	// Our own Node comes last: it serves only where the job has set none up.
	env[pathKey] = [...bins, env[pathKey], path.dirname(process.execPath)].filter(Boolean).join(path.delimiter);
	// A package manager that is missing must fail, not be downloaded.
	env.COREPACK_ENABLE_NETWORK ??= '0';

	for (const name of variablesOfYarn(dir)) env[name] ??= 'not-set-by-svelte-gate';

	const map = findPlugAndPlay(dir);
	if (map) {
		const loader = path.join(path.dirname(map), '.pnp.loader.mjs');
		const forModules = isFile(loader)
			? `--experimental-loader ${pathToFileURL(loader).href} --no-warnings`
			: '';
		// Yarn cuts its own option out again before it starts a script, and would leave a quote behind.
		const quoted = /[\s"\\]/.test(map) ? JSON.stringify(map) : map;
		env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} --require ${quoted} ${forModules}`.trim();
	}
	return env;
}

/** Yarn refuses to start if its settings name a variable that is not set, such as a token that we keep from project code. */
function variablesOfYarn(dir: string): string[] {
	return [...ancestors(dir), os.homedir()]
		.map((folder) => path.join(folder, '.yarnrc.yml'))
		.filter(isFile)
		.flatMap((file) => [...readText(file).matchAll(/\$\{(\w+)}/g)].map(([, name]) => name!));
}

/** Those of the named packages that are installed for the package in `dir`. */
export async function findInstalled(dir: string, names: string[]): Promise<Map<string, Installed>> {
	const found = findPlugAndPlay(dir) ? await askPlugAndPlay(dir, names) : readNodeModules(dir, names);
	return new Map(
		found.map(([name, folder, text]) => {
			const manifest = parseLooseManifest(text) as Partial<Installed>;
			const { version = '0.0.0', exports, bin, peerDependencies, peerDependenciesMeta } = manifest;
			return [name, { dir: folder, version, exports, bin, peerDependencies, peerDependenciesMeta }];
		})
	);
}

type Found = [name: string, folder: string, manifestText: string];

function readNodeModules(dir: string, names: string[]): Found[] {
	return names.flatMap((name): Found[] => {
		const file = findUp([path.join('node_modules', name, 'package.json')], dir);
		return file ? [[name, fs.realpathSync(path.dirname(file)), readText(file)]] : [];
	});
}

/** The map is the project's code and its packages lie in archives, so a child process reads them. */
async function askPlugAndPlay(dir: string, names: string[]): Promise<Found[]> {
	const script = `
		const api = require('module').findPnpApi(process.cwd() + '/');
		const own = api?.getPackageInformation(api.findPackageLocator(process.cwd() + '/')).packageDependencies;
		const found = JSON.parse(fs.readFileSync(0, 'utf8')).filter((name) => own?.get(name)).flatMap((name) => {
			const folder = api.resolveToUnqualified(name, process.cwd() + '/');
			const file = require('path').join(folder, 'package.json');
			return fs.existsSync(file) ? [[name, folder, fs.readFileSync(file, 'utf8')]] : [];
		});
		console.log(JSON.stringify(found));`;
	const env = withoutCredentials(projectEnvironment(dir));
	const { status, output } = await run([process.execPath, '-e', script], {
		cwd: dir,
		env,
		seconds: 60,
		input: JSON.stringify(names)
	});
	if (status !== 0)
		throw new GateError(`Yarn's .pnp.cjs could not be read. Run \`yarn install\`.\n${lastLines(output, 10)}`);
	return JSON.parse(lastLines(output, 1)) as Found[];
}
