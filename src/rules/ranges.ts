// What to advise, and when to edit, where a peer range allows a release that is too old.
import semver from 'semver';
import { closure, groupBy, unique } from '../core/lists.ts';
import { listSome } from '../core/words.ts';
import type { Model } from '../model/model.ts';
import { fileOfResolution } from '../model/resolve.ts';
import { floorOf, raiseRange } from '../project/svelte-range.ts';
import { frameworks } from './framework-uses.ts';
import type { FrameworkName } from './framework-uses.ts';
import type { Place, Problem } from './rule.ts';

export interface RangeNeed {
	release: string;
	/** For an export that is newer than our tables: the installed version. `release` is then only a lower bound. */
	seenIn?: string;
	at: Place;
}

/** Reads well after "needs". */
export function neededRelease(name: FrameworkName, { release, seenIn }: RangeNeed): string {
	const { title, latest } = frameworks[name];
	return seenIn ? `a ${title} newer than ${latest} (the installed ${seenIn} has it)` : `${title} ${release}`;
}

/** The major versions of which a range allows some release. None is expected beyond the next few. */
function majorsOf(name: FrameworkName, range: string): number[] {
	return Array.from({ length: semver.major(frameworks[name].latest) + 3 }, (_, major) => major).filter(
		(major) => semver.intersects(range, `${major}.x`, { loose: true, includePrerelease: true })
	);
}

/** The keys of `exports` that lead to any of the files. */
function entriesLeadingTo({ edges, entries }: Model, files: string[]): string[] {
	const importsOf = groupBy(edges, ({ resolution }) => fileOfResolution(resolution));
	const importers = closure(files, (file) => (importsOf.get(file) ?? []).map((edge) => edge.file));
	return unique(entries.filter(({ file }) => importers.has(file)).map(({ subpath }) => subpath));
}

/**
 * The range that meets the needs, of which the first is the highest. It is an edit only where no judgement is left:
 * in a peer range, to a release that is known, and with the same major versions as before.
 */
export function raiseFloor(
	model: Model,
	name: FrameworkName,
	range: string,
	needs: RangeNeed[]
): Pick<Problem, 'fix' | 'changes'> & { whichEntries: string } {
	const { release, seenIn } = needs[0]!;
	const raised = raiseRange(range, seenIn ?? release);
	const write = `\`"${name}": "${raised}"\` in "peerDependencies"`;
	const kept = majorsOf(name, raised);
	const dropped = majorsOf(name, range).filter((major) => !kept.includes(major));

	if (dropped.length === 0) {
		const isPeer = model.manifest.peerDependencies?.[name] === range;
		const isCertain = isPeer && !seenIn && semver.subset(raised, range, { loose: true });
		return {
			whichEntries: '',
			fix: `Write ${write}${seenIn ? ', or the first release that has it' : ''}.`,
			changes: isCertain ? [{ key: ['peerDependencies', name], set: raised }] : []
		};
	}

	const { title } = frameworks[name];
	const majors =
		floorOf(range) === '0.0.0' ? `${title} before ${kept[0]}` : `${title} ${dropped.join(' and ')}`;
	const files = needs.flatMap(({ release, at }) =>
		'file' in at && semver.major(release) > dropped[0]! ? at.file : []
	);
	const entries = entriesLeadingTo(model, files);
	const named = `${entries.length === 1 ? 'entry' : 'entries'} ${listSome(entries.map((entry) => `\`${entry}\``))}`;
	const isOptIn = !entries.includes('.') && needs.every(({ at }) => 'file' in at);
	return {
		whichEntries: entries.length > 0 ? ` This affects ${isOptIn ? 'only ' : ''}the ${named}.` : '',
		fix: `To keep ${majors}, do without what needs more. To drop it for every user, which is a breaking change, write ${write}.`
	};
}
