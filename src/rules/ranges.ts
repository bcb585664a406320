import semver from 'semver';
import type { Model } from '../model/model.ts';
import type { ManifestChange } from './rule.ts';

/** Only a peer range is edited, and only to admit less: a dependency is in the lockfile, and a new major is a decision. */
export function narrowPeer({ manifest }: Model, name: string, range: string): ManifestChange[] {
	const written = manifest.peerDependencies?.[name];
	const admitsLess = written !== undefined && semver.subset(range, written, { loose: true });
	return admitsLess ? [{ key: ['peerDependencies', name], set: range }] : [];
}
