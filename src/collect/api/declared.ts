// Whether a release declares its breaking changes. It does if a caret range on the earlier one does not allow it.
import semver from 'semver';
import { isInPreMode, pendingBumps } from './changesets.ts';
import type { PackageLocation } from './changesets.ts';
import { largestBump } from './evidence.ts';
import type { Bump } from './evidence.ts';

/** Null for a placeholder such as 0.0.0-development, which a release tool replaces. */
export function realVersion(text: string | undefined): semver.SemVer | null {
	const version = semver.parse(text);
	return version && version.major + version.minor + version.patch > 0 ? version : null;
}

/** The smallest bump that `^earlier` does not allow, and the version that it gives. */
export function breakingBump(earlier: string | undefined): { bump: Bump; version?: string } {
	const from = realVersion(earlier);
	if (!from) return { bump: 'major' };
	const bump = from.major > 0 ? 'major' : from.minor > 0 ? 'minor' : 'patch';
	return { bump, version: from.inc(bump).version };
}

const isBreaking = (earlier: string | undefined, bump: Bump): boolean =>
	largestBump([bump, breakingBump(earlier).bump]) === bump;

/** `intended` is the `release` option. */
export function isDeclaredByVersion(
	earlier: string | undefined,
	current: string | undefined,
	intended: Bump | undefined
): boolean {
	if (intended && isBreaking(earlier, intended)) return true;
	const [from, to] = [realVersion(earlier), realVersion(current)];
	// A prerelease promises nothing.
	if (from && from.prerelease.length > 0) return true;
	if (!from || !to || !semver.gt(to, from)) return false;
	return to.prerelease.length > 0 || !semver.satisfies(to, `^${from.version}`);
}

export function isDeclaredByChangeset(
	earlier: string | undefined,
	name: string,
	place: PackageLocation
): boolean {
	return pendingBumps(name, place).some((bump) => isBreaking(earlier, bump)) || isInPreMode(place);
}
