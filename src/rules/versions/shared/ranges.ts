// Peer ranges that allow old releases: what to report, and when to edit them.
import semver from 'semver';
import type { Model } from '../../../collect/files/model.ts';
import { frameworks } from '../../../collect/frameworks/tables.ts';
import type { FrameworkName } from '../../../collect/frameworks/tables.ts';
import { floorOf, isBefore, raiseRange, svelteRangeOf } from '../../../project/svelte-range.ts';
import type { Location, RuleFinding } from '../../rule.ts';

/** Something in the package that works only from a certain release on. */
export interface Requirement {
	/** Reads well before "needs Svelte 5.7". */
	what: string;
	release: string;
	/** For an export that is newer than our tables: the installed version. `release` is then only a lower bound. */
	seenIn?: string;
	at: Location;
}

/** With no range, nothing stops a consumer. */
export const allowsSvelte4 = ({ manifest }: Model): boolean =>
	isBefore(floorOf(svelteRangeOf(manifest) ?? '*') ?? '5.0.0', '5.0.0');

/**
 * All such findings are one group, since the range is their one cause. The report adds "The same goes for
 * 5 other places" to the message, so that ends with what is true of them all: the oldest version is too old.
 */
export function rangeTooLow(
	model: Model,
	name: FrameworkName,
	range: string,
	requirement: Requirement
): RuleFinding {
	const { what, release, seenIn, at } = requirement;
	const { title, latest } = frameworks[name];
	const entry = 'file' in at ? model.reached.get(at.file) : undefined;
	const floor = floorOf(range);
	const needed = seenIn
		? `a ${title} newer than ${latest} (the installed ${seenIn} has it)`
		: `${title} ${release}`;
	const allowed = floor === '0.0.0' ? `any version, even a ${title} that` : `${floor}, and ${title} ${floor}`;
	const raised = raiseRange(range, seenIn ?? release);
	const finding = {
		subject: raised,
		group: 'range',
		priority: priorityOf(release, entry),
		message: `${what} needs ${needed}. The range \`${range}\` allows ${allowed} is too old for this code.`,
		at
	};

	const write = `\`"${name}": "${raised}"\` in "peerDependencies"`;
	const kept = majorsOf(name, raised);
	const dropped = majorsOf(name, range).filter((major) => !kept.includes(major));
	if (dropped.length > 0) {
		const majors = floor === '0.0.0' ? `${title} before ${kept[0]}` : `${title} ${dropped.join(' and ')}`;
		const where = entry === undefined ? '' : ` in the entry \`${entry}\``;
		return {
			...finding,
			fix: `To keep ${majors}, remove what needs ${title} ${semver.major(release)}${where}. To drop it for every user, which is a breaking change, write ${write}.`
		};
	}
	// `--fix` edits only a peer range, only to a release that is known, and never drops a major version.
	const isPeer = model.manifest.peerDependencies?.[name] === range;
	const isCertain = isPeer && !seenIn && semver.subset(raised, range, { loose: true });
	return {
		...finding,
		fix: `Write ${write}${seenIn ? ', or the first release that has it' : ''}.`,
		changes: isCertain ? [{ key: ['peerDependencies', name], set: raised }] : []
	};
}

/** The major versions of which a range allows some release. None is expected beyond the next few. */
function majorsOf(name: FrameworkName, range: string): number[] {
	return Array.from({ length: semver.major(frameworks[name].latest) + 3 }, (_, major) => major).filter(
		(major) => semver.intersects(range, `${major}.x`, { loose: true, includePrerelease: true })
	);
}

/** A later release comes first, and within one release the root entry does. */
function priorityOf(release: string, entry: string | undefined): number {
	const { major, minor, patch } = semver.parse(release)!;
	return ((major * 1000 + minor) * 1000 + patch) * 2 + Number(entry === undefined || entry === '.');
}
