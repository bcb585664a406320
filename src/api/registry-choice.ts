// Which registry holds a package's releases, where npm's own settings do not say it.
import path from 'node:path';
import yaml from 'yaml';
import { GateError, messageOf } from '../core/errors.ts';
import { valueAt } from '../core/json.ts';
import { ancestors, isFile } from '../core/paths.ts';
import { readText } from '../core/text.ts';
import { firstLine } from '../core/words.ts';
import type { Manager } from '../project/project.ts';
import type { Place } from './changesets.ts';

/** The place from which a package is published. */
export interface Origin extends Place {
	env: NodeJS.ProcessEnv;
	/** Unknown for a tarball. */
	manager?: Manager;
	publishConfig?: Record<string, unknown>;
}

/** The flags that send npm to the registry to which the package is published. */
export function registryFlags(name: string, origin: Origin): string[] {
	const { manager, publishConfig = {} } = origin;
	const scope = /^@([^/]+)\//.exec(name)?.[1];
	const scopeKeys = scope ? [`@${scope}:registry`] : [];
	const flag = (key: string, url: unknown): string[] =>
		url === undefined ? [] : [`--${key}=${checkedUrl(url)}`];
	// For npm, a scope's registry wins over the general one, wherever each is set.
	if (manager !== 'yarn') return ['registry', ...scopeKeys].flatMap((key) => flag(key, publishConfig[key]));
	const url = publishConfig.registry ?? registryOfYarn(scope, origin);
	return ['registry', ...scopeKeys].flatMap((key) => flag(key, url));
}

function checkedUrl(value: unknown): string {
	if (typeof value === 'string' && /^https?:\/\//i.test(value) && URL.canParse(value))
		return new URL(value).href;
	// The value may hold a password, so it is not shown.
	throw new GateError('The registry in publishConfig or .yarnrc.yml is not an http or https URL.');
}

function registryOfYarn(scope: string | undefined, { dir, root, env }: Origin): string | undefined {
	const nearestFirst = ancestors(dir, root)
		.map((folder) => path.join(folder, '.yarnrc.yml'))
		.filter(isFile)
		.map(readYaml);
	const keys = ['npmPublishRegistry', 'npmRegistryServer'];
	return [...(scope ? keys.map((key) => ['npmScopes', scope, key]) : []), ...keys.map((key) => [key])]
		.flatMap((at) => nearestFirst.map((settings) => valueAt(settings, at)))
		.find((value) => typeof value === 'string')
		?.replace(
			/\$\{(\w+)(?::?-([^}]*))?}/g,
			(_all, variable: string, fallback = '') => env[variable] || String(fallback)
		);
}

function readYaml(file: string): unknown {
	try {
		return yaml.parse(readText(file), { logLevel: 'error' });
	} catch (error) {
		throw new GateError(`${file} is not valid YAML: ${firstLine(messageOf(error))}`, { cause: error });
	}
}
