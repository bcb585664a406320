// The flow of a run, top to bottom: workspace, cache, build, pack, collect, judge, compare, report.
import { collected } from './collect/collector.ts';
import { atSources, failedOutcome, joinOutcomes } from './findings/outcome.ts';
import type { Invocation, Selection } from './options/selection.ts';
import type { Member } from './project/discover.ts';
import type { Report } from './report/report.ts';
import { judge } from './rules/judge.ts';
import { compareApi } from './run/api/index.ts';
import { PackageBase, compareWithBase } from './run/base.ts';
import { lookUp, repeatIfInputsChange, saveIfInputsStayed } from './run/caching.ts';
import type { Attempt } from './run/caching.ts';
import { openContext } from './run/context.ts';
import type { Context, WatchState } from './run/context.ts';
import { compareSizes } from './run/earlier-sizes.ts';
import { checkMembers } from './run/overlap.ts';
import { makeTarball, writeTarballs } from './run/pack-dir.ts';
import type { PackedSection } from './run/pack-dir.ts';
import { PackageCheck } from './run/package-check.ts';
import type { Checked } from './run/package-check.ts';
import { timedSection } from './run/section.ts';
import { reportUnmatchedLimits } from './run/unmatched-limits.ts';
import { checkWorkspace, finishBuild } from './run/workspace.ts';
import { withLock } from './workspace/lock.ts';

export function run(invocation: Invocation, selection: Selection, watch?: WatchState): Promise<Report> {
	const { root, folders, tarballs, settings } = selection;
	const checkAll = async (): Promise<Report> => {
		const context = await openContext(invocation, selection, watch);
		const ofWorkspace = await checkWorkspace(context);
		const ofMembers = await checkMembers(context, checkPackage);
		reportUnmatchedLimits(ofMembers, context);
		const sections: PackedSection[] = [ofWorkspace, ...ofMembers.values()];
		for (const tarball of tarballs)
			sections.push(await (await import('./run/tarball.ts')).checkTarball(tarball, context));
		return writeTarballs(sections, context);
	};
	// Tarballs alone leave the work tree as it is.
	return folders.length === 0
		? checkAll()
		: withLock(root, settings.options.timeout, invocation.log, checkAll);
}

/** A package's findings, with the settings applied, and marked as new or known. */
async function checkPackage(member: Member, context: Context): Promise<PackedSection> {
	const check = new PackageCheck(member, context.selection.settingsFor(member.dir), context);
	const base = PackageBase.of(check, restoreOrBuild);
	try {
		const section = await timedSection(check.summary, check.settings, async () => {
			const checked = await repeatIfInputsChange(check, restoreOrBuild);
			return joinOutcomes(checked.outcome, await compareApi(check, checked.release, base));
		});
		const compared = await compareWithBase(section, base, context.changes);
		return { ...(await compareSizes(compared, check, base)), packDir: check.packDir, tarball: check.tarball };
	} finally {
		await check.close();
	}
}

/** The cached result, or a new one, which is cached unless the build changed a source or an input changed meanwhile. */
async function restoreOrBuild(check: PackageCheck): Promise<Checked> {
	const attempt = await lookUp(check);
	const { outcome, release, contents } = attempt.lookup;
	check.tarball = await makeTarball(check, contents);
	if (outcome) return { outcome, release };

	const built = await buildAndJudge(check, attempt).catch((error): Checked => ({
		outcome: failedOutcome(error)
	}));
	// After a time-out too, or the next package would be blamed for this one's changes.
	const afterwards = atSources(judge(await finishBuild(check, attempt.pkg)));
	const changedInputs = await saveIfInputsStayed(check, attempt, built, afterwards);
	return { ...built, outcome: joinOutcomes(built.outcome, afterwards), changedInputs };
}

/** Builds the package, lists what would be published, gathers evidence about that, and judges it. */
async function buildAndJudge(check: PackageCheck, attempt: Attempt): Promise<Checked> {
	// Loaded only now, so that a cache hit does not pay for them.
	const [{ BuildSession }, { contentsOf }, { collect }, { traceToSource }] = await Promise.all([
		import('./build/session.ts'),
		import('./build/pack/contents.ts'),
		import('./collect/index.ts'),
		import('./findings/trace.ts')
	]);
	const session = new BuildSession(attempt.pkg, attempt.request);
	try {
		const build = await session.build();
		if (!build.product) return { outcome: atSources(judge(build.evidence), attempt.pkg.root) };

		const packed = await session.pack(build.product);
		const contents = build.product.hasFailedDependency ? undefined : await contentsOf(attempt.pkg, packed);
		check.tarball = await makeTarball(check, contents);
		const evidence = { ...build.evidence, ...(await collect(packed, check.context.changes?.value)) };
		const outcome = await traceToSource(
			judge({ ...evidence, sizeLimits: collected(check.options.sizeLimits) }),
			packed
		);
		return { outcome, contents, ...(await session.describe(build.product, packed, evidence)) };
	} finally {
		await session.close();
	}
}
