import semver from 'semver';
import type { Manifest } from './manifest.ts';

/** The Svelte versions that the package says it works with, if it says so in a way that can be read. */
export function svelteRangeOf(
	manifest: Pick<Manifest, 'peerDependencies' | 'dependencies'>
): string | undefined {
	const range = manifest.peerDependencies?.svelte ?? manifest.dependencies?.svelte;
	return range !== undefined && semver.validRange(range, { loose: true }) !== null ? range : undefined;
}

/** With no range, nothing stops a consumer. */
export function allowsSvelte5(manifest: Manifest): boolean {
	const range = svelteRangeOf(manifest);
	return (
		range === undefined ||
		semver.intersects(range, '>=5.0.0-0 <6.0.0-0', { loose: true, includePrerelease: true })
	);
}

/** The lowest version in a range. A prerelease counts as its release, since nobody stays on `5.0.0-next.1`. */
export function floorOf(range: string): string | undefined {
	return semver.minVersion(range, { loose: true })?.version.replace(/-.*/, '');
}

export const isBefore = (a: string, b: string): boolean => semver.lt(a, b);

/** The range without the versions below `floor`. */
export function raiseRange(range: string, floor: string): string {
	const parts = range.split('||').flatMap((written) => {
		const part = written.trim();
		if (!isBefore(floorOf(part) ?? floor, floor)) return [part];
		if (semver.satisfies('999.0.0', part, { loose: true })) return [`>=${floor}`];
		// Every later major that the range allows is kept.
		const majors = Array.from({ length: 10 }, (_, step) =>
			step === 0 ? `^${floor}` : `^${semver.major(floor) + step}.0.0`
		);
		return majors.filter((caret) => semver.intersects(part, caret, { loose: true }));
	});
	return [...new Set(parts)].join(' || ') || `^${floor}`;
}

/** The range without the versions from `limit` on. Empty if that leaves none. */
export function capRange(range: string, limit: string): string {
	const parts = range.split('||').flatMap((written) => {
		const part = written.trim();
		if (!semver.intersects(part, `>=${limit}`, { loose: true })) return [part];
		const floor = floorOf(part) ?? limit;
		return isBefore(floor, limit) ? [`>=${floor} <${limit}`] : [];
	});
	return parts.join(' || ');
}
