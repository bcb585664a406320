// Which workspace packages are checked side by side. The results, and the log, are in the order of the packages all the same.
import os from 'node:os';
import pLimit from 'p-limit';
import { remember } from '../base/lists.ts';
import { contains } from '../base/paths.ts';
import { listSome } from '../base/words.ts';
import { Builder } from '../build/builder.ts';
import { inputScopeAt, inputsAt } from '../cache/key-parts.ts';
import { workspaceDependencies } from '../project/discover.ts';
import type { Member } from '../project/discover.ts';
import { displayNameOf } from '../project/plan/planned-package.ts';
import type { WorkTree } from '../workspace/work-tree.ts';
import type { Context } from './context.ts';
import { HeldLog } from './held-log.ts';
import { planWithDependencies } from './package-check.ts';

/** One check keeps most of two cores busy, and may take 2 GB with a browser. */
const mostAtOnce = Math.min(
	Math.floor(os.availableParallelism() / 2) + 1,
	Math.floor(os.totalmem() / 2e9),
	8
);

/** The folders of the packages that a check reads, and of those that it may build. */
interface Access {
	reads: string[];
	builds: string[];
}

type Check<Value> = (member: Member, context: Context) => Promise<Value>;

export async function checkMembers<Value>(
	context: Context,
	check: Check<Value>
): Promise<Map<Member, Value>> {
	const results = new Map<Member, Value>();
	const known = new Map<Member, Promise<Access | undefined>>();
	while (results.size < context.members.length) {
		const waiting = context.members.slice(results.size);
		const tree = context.checkout.tree.value;
		// What a package reads is known from the commit, and so not with uncommitted changes.
		const mayOverlap =
			tree?.latest.dirty.size === 0 && !context.watch && mostAtOnce > 1 && waiting.length > 1;
		const group = mayOverlap
			? await independentOnes(waiting, context, (member) =>
					remember(known, member, () => accessOf(member, context, tree))
				)
			: [];
		if (tree && group.length > 1)
			for (const [member, value] of await checkSideBySide(group, context, tree, check))
				results.set(member, value);
		else results.set(waiting[0]!, await check(waiting[0]!, context));
	}
	return results;
}

/** Undefined unless it is certain: any other step than the packager may read and write anything. */
async function accessOf(
	member: Member,
	context: Context,
	{ repository, latest }: WorkTree
): Promise<Access | undefined> {
	const { workspace } = member;
	const { options } = context.selection.settingsFor(member.dir);
	// Its own check reports why it cannot be planned.
	const pkg = workspace && (await planWithDependencies(member, context.checkout).catch(() => undefined));
	if (!pkg || !(await inputsAt(pkg, options, repository, latest.head))) return undefined;
	const built = [pkg, ...pkg.dependencies.filter(({ needsBuild }) => needsBuild)];
	for (const { plan, outputs } of built) {
		const folders = plan.packagers.map(({ output }) => output);
		if (plan.afterwards.length > 0 || (await outputs.replaceable(folders)).length < folders.length)
			return undefined;
	}
	const scope = await inputScopeAt(pkg, options, repository, latest.head);
	const unread = new Set(scope?.others.map(({ folder }) => folder));
	// A site that holds examples brings its own dependencies.
	const read = [member, ...workspace.members.filter(({ dir }) => !unread.has(pkg.pathOf(dir)))].flatMap(
		(each) => [each, ...workspaceDependencies({ ...each, workspace })]
	);
	return { reads: read.map(({ dir }) => dir), builds: built.map(({ project }) => project.dir) };
}

/** The first packages, as far as none builds what another reads. */
async function independentOnes(
	waiting: Member[],
	{ builder }: Context,
	accessTo: (member: Member) => Promise<Access | undefined>
): Promise<Member[]> {
	const group = new Map<Member, Access>();
	const disturbs = (a: Access, b: Access): boolean =>
		a.builds.some((built) => b.reads.some((read) => contains(built, read) || contains(read, built)));
	for (const member of waiting) {
		const found = member.workspace?.dir === waiting[0]!.workspace?.dir && (await accessTo(member));
		if (!found) break;
		const access = {
			...found,
			builds: found.builds.filter((dir) => dir === member.dir || !builder.hasBuilt(dir))
		};
		if ([...group.values()].some((other) => disturbs(access, other) || disturbs(other, access))) break;
		group.set(member, access);
	}
	return [...group.keys()];
}

/** The results of the first packages of the group. None is started once a file has changed. */
async function checkSideBySide<Value>(
	group: Member[],
	context: Context,
	tree: WorkTree,
	check: Check<Value>
): Promise<Map<Member, Value>> {
	const limit = pLimit(mostAtOnce);
	const folders = group.map(({ dir }) => dir);
	const runs = group.map((member) => ({
		member,
		log: new HeldLog(),
		overlap: { folders, sawChange: false }
	}));
	const started = runs.map(({ member, log, overlap }) =>
		limit(async () =>
			runs.some((run) => run.overlap.sawChange)
				? undefined
				: { value: await log.during(() => check(member, { ...context, overlap })) }
		)
	);
	// Nothing may still be running when an error ends the run.
	const settled = Promise.allSettled(started);
	const results = new Map<Member, Value>();
	try {
		for (const [index, { member, log }] of runs.entries()) {
			log.release();
			const result = await started[index];
			if (result) results.set(member, result.value);
		}
	} finally {
		await settled;
	}

	const suspects = runs.filter(({ overlap }) => overlap.sawChange).map(({ member }) => member);
	if (suspects.length === 0) return results;
	context.log.info(
		`Files changed while packages were checked side by side. Checking again, one at a time: ${listSome(suspects.map(displayNameOf))}`
	);
	// What has been built so far may hold an edit.
	context.builder = new Builder(context.log);
	await tree.awaitBlame(suspects.map(({ dir }) => dir));
	for (const member of suspects) results.set(member, await check(member, context));
	return results;
}
