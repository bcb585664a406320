// What to advise, and when to edit, where a peer range allows a release that is too old.
import semver from 'semver';
import { frameworks } from '../../collect/frameworks/tables.ts';
import type { FrameworkName } from '../../collect/frameworks/tables.ts';
import { floorOf, raiseRange } from '../../project/svelte-range.ts';
import type { Model, Place, Problem } from './rule.ts';

export interface RangeNeed {
	/** Reads well before "needs Svelte 5.7". */
	what: string;
	release: string;
	/** For an export that is newer than our tables: the installed version. `release` is then only a lower bound. */
	seenIn?: string;
	at: Place;
}

export function tooLowMessage(
	name: FrameworkName,
	range: string,
	{ what, release, seenIn }: RangeNeed
): string {
	const { title, latest } = frameworks[name];
	const floor = floorOf(range);
	const needed = seenIn
		? `a ${title} newer than ${latest} (the installed ${seenIn} has it)`
		: `${title} ${release}`;
	return `${what} needs ${needed}. The range \`${range}\` allows ${floor === '0.0.0' ? 'any version' : floor}, which is too old for this code.`;
}

/** The major versions of which a range allows some release. None is expected beyond the next few. */
function majorsOf(name: FrameworkName, range: string): number[] {
	return Array.from({ length: semver.major(frameworks[name].latest) + 3 }, (_, major) => major).filter(
		(major) => semver.intersects(range, `${major}.x`, { loose: true, includePrerelease: true })
	);
}

/** A later release has a higher priority, and within one release the root entry has. */
function priorityOf(release: string, entry: string | undefined): number {
	const { major, minor, patch } = semver.parse(release)!;
	return ((major * 1000 + minor) * 1000 + patch) * 2 + Number(entry === undefined || entry === '.');
}

/**
 * The range that meets a need. It is an edit only where no judgement is left: in a peer range, to a release that
 * is known, and with the same major versions as before. The range is the one cause, so all needs are one group.
 */
export function raiseFloor(
	model: Model,
	name: FrameworkName,
	range: string,
	{ release, seenIn, at }: RangeNeed
): Pick<Problem, 'fix' | 'changes' | 'group' | 'priority' | 'at'> {
	const entry = 'file' in at ? model.reached.get(at.file) : undefined;
	const common = { group: 'range', priority: priorityOf(release, entry), at };
	const raised = raiseRange(range, seenIn ?? release);
	const write = `\`"${name}": "${raised}"\` in "peerDependencies"`;
	const kept = majorsOf(name, raised);
	const dropped = majorsOf(name, range).filter((major) => !kept.includes(major));

	if (dropped.length === 0) {
		const isPeer = model.manifest.peerDependencies?.[name] === range;
		const isCertain = isPeer && !seenIn && semver.subset(raised, range, { loose: true });
		return {
			...common,
			fix: `Write ${write}${seenIn ? ', or the first release that has it' : ''}.`,
			changes: isCertain ? [{ key: ['peerDependencies', name], set: raised }] : []
		};
	}

	const { title } = frameworks[name];
	const majors =
		floorOf(range) === '0.0.0' ? `${title} before ${kept[0]}` : `${title} ${dropped.join(' and ')}`;
	const where = entry === undefined ? '' : ` in the entry \`${entry}\``;
	return {
		...common,
		fix: `To keep ${majors}, remove what needs ${title} ${semver.major(release)}${where}. To drop it for every user, which is a breaking change, write ${write}.`
	};
}
