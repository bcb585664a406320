// The registries that each package manager's own settings name, which npm does not read.
import path from 'node:path';
import { parse as parseIni } from 'ini';
import { isRecord, valueAt } from '../../base/json.ts';
import { ancestors, isFile } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import type { Manager } from '../../project/project.ts';
import { readYaml } from '../../project/read-yaml.ts';
import type { PackageLocation } from './changesets.ts';

type Environment = NodeJS.ProcessEnv;
type Surroundings = PackageLocation & { env: Environment };

/** The values as they are written. They are checked where they are used. */
export interface Registries {
	general?: unknown;
	scoped?: unknown;
}

/** `scope` starts with `@`, and is empty for a name without one. */
type Reader = (scope: string, where: Surroundings) => Registries;

export const managerRegistries: Record<Manager, Reader> = {
	npm: () => ({}),
	pnpm: ofPnpm,
	yarn: ofYarn,
	'yarn-classic': ofYarnClassic,
	bun: ofBun
};

/** The nearest comes first. */
export const projectFiles = (name: string, { dir, root }: PackageLocation): string[] =>
	ancestors(dir, root)
		.map((folder) => path.join(folder, name))
		.filter(isFile);

function homeFiles(name: string, env: Environment): string[] {
	const home = env.HOME ?? env.USERPROFILE;
	return home ? [path.join(home, name)].filter(isFile) : [];
}

const readIni = (file: string): Record<string, unknown> => parseIni(readText(file));

const firstText = (values: unknown[]): string | undefined =>
	values.find((value): value is string => typeof value === 'string' && value !== '');

function ofPnpm(scope: string, where: Surroundings): Registries {
	const [settings] = projectFiles('pnpm-workspace.yaml', where).map(readYaml);
	const registries = valueAt(settings, ['registries']);
	// An entry is either `scope: URL` or `URL: { scopes }`. The general one is `default` or `@`.
	const urlsOf = (...names: string[]): unknown[] =>
		Object.entries(isRecord(registries) ? registries : {}).flatMap(([key, value]) => {
			const scopes = valueAt(value, ['scopes']);
			if (Array.isArray(scopes)) return names.some((name) => scopes.includes(name)) ? [key] : [];
			return names.includes(key) ? [value] : [];
		});
	// pnpm ignores a URL with a variable in this file.
	const first = (urls: unknown[]): unknown => firstText(urls.filter((url) => !String(url).includes('${')));
	const { pnpm_config_registry, PNPM_CONFIG_REGISTRY } = where.env;
	return {
		general: first([
			pnpm_config_registry,
			PNPM_CONFIG_REGISTRY,
			valueAt(settings, ['registry']),
			...urlsOf('default', '@')
		]),
		scoped: first(urlsOf(scope))
	};
}

function ofYarn(scope: string, where: Surroundings): Registries {
	const { env } = where;
	const nearestFirst = [
		{ npmPublishRegistry: env.YARN_NPM_PUBLISH_REGISTRY, npmRegistryServer: env.YARN_NPM_REGISTRY_SERVER },
		...[...projectFiles('.yarnrc.yml', where), ...homeFiles('.yarnrc.yml', env)].map(readYaml)
	];
	const keys = ['npmPublishRegistry', 'npmRegistryServer'];
	const places = [...keys.map((key) => ['npmScopes', scope.slice(1), key]), ...keys.map((key) => [key])];
	const url = firstText(places.flatMap((at) => nearestFirst.map((each) => valueAt(each, at))))?.replace(
		/\$\{(\w+)(?::?-([^}]*))?}/g,
		(_all, variable: string, fallback = '') => env[variable] || String(fallback)
	);
	// Yarn does not read .npmrc, so a scope's registry there must not win.
	return { general: url, scoped: url };
}

function ofYarnClassic(scope: string, where: Surroundings): Registries {
	const { env } = where;
	const userNpmrc = env.npm_config_userconfig ?? env.NPM_CONFIG_USERCONFIG;
	// The project's settings win over the user's, and on each level .npmrc wins over .yarnrc.
	const levels = [
		{
			npm: projectFiles('.npmrc', where).map(readIni),
			yarn: [{ registry: env.YARN_REGISTRY }, ...projectFiles('.yarnrc', where).map(readYarnrc)]
		},
		{
			npm: [
				{ registry: env.npm_config_registry ?? env.NPM_CONFIG_REGISTRY },
				...(userNpmrc ? [userNpmrc].filter(isFile) : homeFiles('.npmrc', env)).map(readIni)
			],
			yarn: homeFiles('.yarnrc', env).map(readYarnrc)
		}
	];
	const urlOf = (key: string): string | undefined => {
		const among = (all: unknown[]): string | undefined => firstText(all.map((each) => valueAt(each, [key])));
		const level = levels.find(({ npm, yarn }) => among([...npm, ...yarn]));
		return level && !among(level.npm) ? among(level.yarn) : undefined;
	};
	return { general: urlOf('registry'), scoped: urlOf(`${scope}:registry`) };
}

/** Each line has a key and a value, with or without quotes, and may have a colon between them. */
function readYarnrc(file: string): unknown {
	const lines = readText(file).matchAll(/^[ \t]*"?([^\s"#]+?)"?:?[ \t]+"?([^\s"]+)/gm);
	return Object.fromEntries([...lines].map(([, key, value]) => [key, value]));
}

function ofBun(scope: string, where: Surroundings): Registries {
	const { env } = where;
	// As far as these settings go, TOML reads as INI. An inline table stays text.
	const files = [...projectFiles('bunfig.toml', where), ...homeFiles('.bunfig.toml', env)].map(readIni);
	const urlAt = (...places: string[][]): string | undefined => {
		const values = files.flatMap((file) => places.map((at) => valueAt(file, ['install', ...at])));
		const text = firstText(values.map((value) => valueAt(value, ['url']) ?? value));
		const written = text && /(?:^["']?(?!\{)|\burl\s*=\s*["'])([^\s"']+)/.exec(text)?.[1];
		return written?.replace(/^\$(\w+)$/, (_all, variable: string) => env[variable] ?? '');
	};
	return { general: urlAt(['registry']), scoped: urlAt(['scopes', scope], ['scopes', scope.slice(1)]) };
}
