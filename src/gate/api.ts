// The comparison of the public API, from the options to the findings. Its result is never cached.
import { breakFindings, isBreak } from '../api/breaks.ts';
import { changesetFiles, isChangesetPath } from '../api/changesets.ts';
import { compareReleases } from '../api/compare.ts';
import { isDeclaredByChangeset, isDeclaredByVersion } from '../api/declared.ts';
import type { Changes } from '../compare/changes.ts';
import { explain, messageOf } from '../core/errors.ts';
import { relativePath } from '../core/paths.ts';
import { firstLine } from '../core/words.ts';
import { largestBump } from '../findings/api.ts';
import type { ApiComparison } from '../findings/api.ts';
import type { Finding, Outcome } from '../findings/finding.ts';
import type { Release } from '../model/release.ts';
import { parseAgainst } from '../options/against.ts';
import type { Options } from '../options/schema.ts';
import type { ApiRun, ApiSubject } from './api-subject.ts';
import type { EarlierRelease } from './earlier-release.ts';

export interface ApiOutcome extends Outcome {
	comparison?: ApiComparison;
	/** The findings that the base gets for the same earlier release. Present if any of today's may be among them. */
	findingsOfBase?: (release: Release, changes: Changes) => Promise<Finding[]>;
}

const nothing: ApiOutcome = { findings: [], skipped: [] };
const unbuilt = 'the package could not be built';
/** Some types keep TypeScript busy for minutes, and no pull request should wait that long for a courtesy. */
const mostSecondsUnasked = 60;

const skippedFor = (reason: string): ApiOutcome => ({
	findings: [],
	skipped: [{ check: 'the comparison of the public API', reason }]
});

/** Never throws, so that what the other checks found still stands. */
export function checkApi(subject: ApiSubject, options: Options, run: ApiRun): Promise<ApiOutcome> {
	return options.against === undefined
		? describeChanges(subject, run).catch((error) => skippedFor(`it failed: ${firstLine(messageOf(error))}`))
		: holdAgainst(options.against, subject, options, run).catch((error) => ({
				...nothing,
				failure: `The public API could not be compared. ${explain(error)}`
			}));
}

/** Nobody asked for it, so it uses only what is at hand, and finds no fault. */
async function describeChanges(subject: ApiSubject, run: ApiRun): Promise<ApiOutcome> {
	const { base, release } = subject;
	if (typeof base === 'string' || !base.atHand?.release) return nothing;
	if (!release) return skippedFor(unbuilt);
	const seconds = Math.min(subject.seconds, mostSecondsUnasked);
	return compare(
		{ release: base.atHand.release, label: base.changes.commit },
		release,
		{ ...subject, seconds },
		run
	);
}

async function holdAgainst(
	value: string,
	subject: ApiSubject,
	options: Options,
	run: ApiRun
): Promise<ApiOutcome> {
	const { name, release, origin } = subject;
	const against = parseAgainst(value, run.cwd);
	if (against.kind === 'none') return nothing;
	if (!release) return skippedFor(unbuilt);
	// With `release`, a tool sets the version later, and the one in package.json may be long out of date.
	const ownVersion = options.release ? undefined : release.manifest.version;
	const { earlierRelease } = await import('./earlier-release.ts');
	const earlier = await earlierRelease(
		against,
		{ manifest: release.manifest, version: ownVersion },
		subject,
		run
	);
	if (typeof earlier === 'string') return skippedFor(earlier);

	const outcome = await compare(earlier, release, subject, run);
	const { changes } = outcome.comparison;
	const { version } = earlier.release.manifest;
	const declares = ({ manifest }: Release): boolean =>
		isDeclaredByVersion(version, manifest.version, options.release);
	if (!changes.some(isBreak) || declares(release) || isDeclaredByChangeset(version, name, origin))
		return outcome;

	const findingsOfBase = async (ofBase: Release, since: Changes): Promise<Finding[]> => {
		if (declares(ofBase) || altersChangesets(since, subject)) return [];
		return breakFindings((await compare(earlier, ofBase, subject, run)).comparison.changes, version);
	};
	return {
		...outcome,
		findings: breakFindings(changes, version),
		findingsOfBase: against.kind === 'base' ? undefined : findingsOfBase
	};
}

async function compare(
	earlier: EarlierRelease,
	current: Release,
	{ name, home, typeScript, seconds }: ApiSubject,
	{ log }: ApiRun
): Promise<Outcome & { comparison: ApiComparison }> {
	log.step(`Comparing the public API of ${name}`);
	const { changes, skipped } = await compareReleases(
		earlier.release,
		current,
		home,
		await typeScript.get(),
		seconds
	);
	const needs = largestBump(changes.map((change) => change.needs));
	return { findings: [], skipped, comparison: { against: earlier.label, needs, changes } };
}

/** A changeset that was edited or removed may have declared the break on the base. */
function altersChangesets(since: Changes, { origin }: ApiSubject): boolean {
	const isEdited = (file: string): boolean => since.has(file) && since.formerPath(file) !== undefined;
	return (
		[...since.deleted].some(isChangesetPath) ||
		changesetFiles(origin).some((file) => isEdited(relativePath(origin.root, file)))
	);
}
