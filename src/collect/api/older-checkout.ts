// Compared with a later release, everything that was added since would count as removed.
import semver from 'semver';
import { GateError } from '../../base/errors.ts';
import { realVersion } from './declared.ts';

/** `published` lists the registry's versions, where the release comes from one. */
export function refuseOlderCheckout(
	current: string | undefined,
	release: { version: string | undefined; source: string },
	published?: string[]
): void {
	const [ours, theirs] = [realVersion(current), realVersion(release.version)];
	if (!ours || !theirs || semver.gte(ours, theirs)) return;
	const candidates = (published ?? []).filter(
		(version) => semver.valid(version) && semver.lte(version, ours)
	);
	// Against a prerelease every break counts as declared, so a stable release is the better advice.
	const stable = candidates.filter((version) => !semver.prerelease(version));
	const [last] = semver.rsort(stable.length > 0 ? stable : candidates);
	const advice = last
		? `Set \`against\` to \`npm:${last}\`, the last release up to this version`
		: published
			? `The registry has no release up to ${ours.version}: set \`against\` to \`none\``
			: `Set \`against\` to a release no newer than ${ours.version}`;
	throw new GateError(
		`The version in package.json, ${ours.version}, is older than ${release.source}, which is ${theirs.version}. ` +
			`${advice}, or update the checkout. If a release tool sets the version later, set \`release\` to the intended bump.`
	);
}
