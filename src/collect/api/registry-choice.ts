// Which registry holds a package's releases, where npm's own settings do not say it.
import { GateError } from '../../base/errors.ts';
import type { Project } from '../../project/project.ts';
import type { PackageLocation } from './changesets.ts';
import { managerRegistries } from './registry-settings.ts';
import type { Registries } from './registry-settings.ts';

/** The place from which a package is published. */
export interface Origin extends PackageLocation, Pick<Project, 'env' | 'manager' | 'lister'> {
	publishConfig?: Record<string, unknown>;
}

/** The flags that send npm to the registry to which the package is published. */
export function registryFlags(name: string, origin: Origin): string[] {
	const scope = /^(@[^/]+)\//.exec(name)?.[1] ?? '';
	const { general, scoped } = registriesOf(scope, origin);
	const flag = (key: string, url: unknown): string[] =>
		url === undefined ? [] : [`--${key}=${checkedUrl(url, name, origin)}`];
	return [...flag('registry', general), ...(scope ? flag(`${scope}:registry`, scoped) : [])];
}

function registriesOf(scope: string, origin: Origin): Registries {
	const { manager, lister, publishConfig = {} } = origin;
	const general = publishConfig.registry;
	const scoped = manager === 'yarn' ? undefined : publishConfig[`${scope}:registry`];
	if (general === undefined)
		return scoped === undefined ? managerRegistries[manager](scope, origin) : { scoped };
	// For npm, and for pnpm 10, which publishes through it, a scope's registry in .npmrc wins over publishConfig.registry.
	const winsOverScope = manager === 'yarn' || manager === 'yarn-classic' || lister === 'pnpm-11';
	return { general, scoped: scoped ?? (winsOverScope ? general : undefined) };
}

function checkedUrl(value: unknown, name: string, { manager }: Origin): string {
	if (typeof value === 'string' && /^https?:\/\//i.test(value) && URL.canParse(value))
		return new URL(value).href;
	// The value may hold a password, so it is not shown.
	const settings = `${manager.replace('-classic', '')}'s settings`;
	throw new GateError(
		`The registry for ${name} in publishConfig or ${settings} is not an http or https URL.`
	);
}
