import semver from 'semver';
import { isRecord, valueAt } from '../../base/json.ts';
import type { JsonPath } from '../../base/json.ts';
import type { Manifest } from '../../project/manifest.ts';
import type { ApiChange } from './evidence.ts';

export type ManifestChange = Pick<ApiChange, 'needs' | 'kind' | 'name' | 'message'> & { key: JsonPath };

/** What the manifest asks of a consumer's project that it did not ask before. */
export function compareManifests(was: Manifest, is: Manifest): ManifestChange[] {
	const isOptional = ({ peerDependenciesMeta }: Manifest, name: string): boolean =>
		valueAt(peerDependenciesMeta, [name, 'optional']) === true;
	const peers = Object.entries(is.peerDependencies ?? {}).flatMap(([name, range]): ManifestChange[] => {
		const before = was.peerDependencies?.[name];
		const common = { needs: 'major' as const, name, key: ['peerDependencies', name] };
		// Whoever uses a Svelte library has Svelte, declared or not.
		const wasNeeded = name === 'svelte' || (before !== undefined && !isOptional(was, name));
		if (!wasNeeded && !isOptional(is, name))
			return [
				{ ...common, kind: 'peer-required', message: `\`${name}\` is now a required peer dependency.` }
			];
		const dropped = before === undefined ? undefined : droppedVersion(before, range);
		const message = `The peer range of \`${name}\` is now \`${range}\` instead of \`${before}\`, which no longer allows ${dropped}.`;
		return dropped ? [{ ...common, kind: 'peer-narrowed', message }] : [];
	});
	const engines = Object.entries(isRecord(is.engines) ? is.engines : {}).flatMap(
		([name, range]): ManifestChange[] => {
			const before = valueAt(was.engines, [name]);
			// A first range may only state what was always required.
			if (typeof range !== 'string' || typeof before !== 'string') return [];
			const dropped = droppedVersion(before, range);
			const message = `The engine \`${name}\` must now be \`${range}\` instead of \`${before}\`, which no longer allows ${dropped}.`;
			return dropped
				? [{ needs: 'major', kind: 'engine-raised', name, message, key: ['engines', name] }]
				: [];
		}
	);
	return [...peers, ...engines];
}

/** The first release that only the earlier range allows. `semver.subset` cannot see that `^4 || ^5` covers `>=4 <6`. */
function droppedVersion(before: string, now: string): string | undefined {
	const options = { loose: true };
	if (![before, now].every((range) => semver.validRange(range, options))) return undefined;
	const bounds = [before, now]
		.flatMap((range) => new semver.Range(range, options).set.flat())
		.flatMap(({ value }) => semver.coerce(value)?.version ?? []);
	return semver
		.sort(['0.0.0', ...bounds, ...bounds.map((version) => semver.inc(version, 'patch')!)])
		.find(
			(version) => semver.satisfies(version, before, options) && !semver.satisfies(version, now, options)
		);
}
