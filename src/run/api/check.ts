// The comparison of the public API, from the options to the findings. Its result is never cached.
import { GateError, explain, messageOf } from '../../base/errors.ts';
import type { Changes } from '../../base/git/changes.ts';
import { relativePath } from '../../base/paths.ts';
import { firstLine } from '../../base/words.ts';
import { changesetFiles, isChangesetPath } from '../../collect/api/changesets.ts';
import { compareReleases } from '../../collect/api/compare.ts';
import { breakingBump, isDeclaredByChangeset, isDeclaredByVersion } from '../../collect/api/declared.ts';
import { bumps, isBreak, isUntypedChange, largestBump, ruleOfChange } from '../../collect/api/evidence.ts';
import type { ApiBreaks, ApiChange } from '../../collect/api/evidence.ts';
import type { Release } from '../../collect/api/release.ts';
import { collected, failed, skipped } from '../../collect/collector.ts';
import type { Collected, Skip } from '../../collect/collector.ts';
import type { Finding, Outcome } from '../../findings/finding.ts';
import { atSources } from '../../findings/outcome.ts';
import { parseAgainst } from '../../options/against.ts';
import { judge } from '../../rules/judge.ts';
import type { Context, EarlierRelease } from '../context.ts';
import type { ApiSubject } from './subject.ts';

/** Some types keep TypeScript busy for minutes, and no pull request should wait that long for what nobody asked for. */
const mostSecondsUnasked = 60;

const notCompared = (reason: string): Collected<never> => skipped('the comparison of the public API', reason);

const breaksOf = (changes: ApiChange[], { manifest }: Release): ApiBreaks => ({
	breaks: changes.filter((change) => isBreak(change) && !isUntypedChange(change)),
	untyped: changes.filter(isUntypedChange),
	...breakingBump(manifest.version)
});

/** Never throws, so that what the other checks found still stands. */
export async function checkApi(subject: ApiSubject, context: Context): Promise<Outcome> {
	const { release, options } = subject;
	if (!release) return atSources(judge({ api: notCompared('the package could not be built') }));
	const api = await (options.against === undefined
		? listChanges(release, subject, context).catch((error) =>
				notCompared(`it failed: ${firstLine(messageOf(error))}`)
			)
		: findUndeclaredBreaks(options.against, release, subject, context).catch((error) =>
				failed(new GateError(`The public API could not be compared. ${explain(error)}`))
			));
	return atSources(judge(api ? { api } : {}));
}

/** Nobody asked for it, so it uses only the base's cached release, and no break is a finding. */
async function listChanges(
	release: Release,
	subject: ApiSubject,
	context: Context
): Promise<Collected<ApiBreaks> | undefined> {
	const base = subject.base.value;
	if (!base?.known?.release) return undefined;
	const earlier = { release: base.known.release, label: base.changes.commit };
	const timeout = Math.min(subject.options.timeout, mostSecondsUnasked);
	const { gaps } = await summarise(
		earlier,
		release,
		{ ...subject, options: { ...subject.options, timeout } },
		context
	);
	return collected(breaksOf([], earlier.release), gaps);
}

async function findUndeclaredBreaks(
	value: string,
	release: Release,
	subject: ApiSubject,
	context: Context
): Promise<Collected<ApiBreaks> | undefined> {
	const { summary, origin, options } = subject;
	const against = parseAgainst(value, context.cwd);
	if (against.kind === 'none') return undefined;
	// With `release`, a tool sets the version later, and the one in package.json may be long out of date.
	const current = {
		manifest: release.manifest,
		version: options.release ? undefined : release.manifest.version
	};
	const found = await (
		await import('./earlier-release.ts')
	).earlierRelease(against, current, subject, context);
	if (!found.ok) return notCompared(found.reason);

	subject.earlier = found.value;
	const earlier = found.value.release;
	const { changes, gaps } = await summarise(found.value, release, subject, context);
	const { version } = earlier.manifest;
	const declares = ({ manifest }: Release): boolean =>
		isDeclaredByVersion(version, manifest.version, options.release);
	const hasFindings = changes.some((change) => isBreak(change) || isUntypedChange(change));
	if (!hasFindings || declares(release) || isDeclaredByChangeset(version, summary.name, origin))
		return collected(breaksOf([], earlier), gaps);

	const base = subject.base.value;
	if (base && against.kind !== 'base')
		base.findApiBreaks = async (ofBase): Promise<Finding[]> => {
			if (declares(ofBase) || altersChangesets(base.changes, subject)) return [];
			const api = collected(breaksOf((await compare(earlier, ofBase, subject, context)).changes, earlier));
			return atSources(judge({ api })).findings;
		};
	return collected(breaksOf(changes, earlier), gaps);
}

/** Compares, and puts the changes into the report. */
async function summarise(
	earlier: EarlierRelease,
	current: Release,
	subject: ApiSubject,
	context: Context
): Promise<{ changes: ApiChange[]; gaps: Skip[] }> {
	const { changes, skipped: gaps } = await compare(earlier.release, current, subject, context);
	subject.summary.api = {
		against: earlier.label,
		needs: largestBump(changes.map(({ needs }) => needs)),
		changes
	};
	return { changes, gaps };
}

async function compare(
	earlier: Release,
	current: Release,
	{ summary, home, typescript, options, settings }: ApiSubject,
	{ log }: Context
): ReturnType<typeof compareReleases> {
	log.step(`Comparing the public API of ${summary.name}`);
	const found = await compareReleases(earlier, current, home, typescript, options.timeout);
	const changes = found.changes.map((change): ApiChange => {
		const isError =
			isUntypedChange(change) && settings.levelOf(ruleOfChange(change), change.kind) === 'error';
		return isError ? { ...change, needs: 'major' } : change;
	});
	return { ...found, changes: changes.sort((a, b) => bumps.indexOf(a.needs) - bumps.indexOf(b.needs)) };
}

/** A changeset that was edited or removed may have declared the break on the base. */
function altersChangesets(since: Changes, { origin }: ApiSubject): boolean {
	const isEdited = (file: string): boolean => since.has(file) && since.formerPath(file) !== undefined;
	return (
		[...since.deleted].some(isChangesetPath) ||
		changesetFiles(origin).some((file) => isEdited(relativePath(origin.root, file)))
	);
}
