// A package's result from the cache or from a check, which is repeated if its inputs changed while it ran.
import { Builder } from '../../build/builder.ts';
import type { CacheOptions, Lookup } from '../../cache/result-cache.ts';
import { listSome } from '../../core/words.ts';
import type { Options } from '../../options/schema.ts';
import type { GatedPackage } from '../../plan/planned-package.ts';
import type { Member } from '../../project/discover.ts';
import { InputMonitor } from '../../workspace/input-monitor.ts';
import type { Writes } from '../../workspace/input-monitor.ts';
import type { Checked } from '../build-and-inspect.ts';
import { buildAndCheck } from '../check.ts';
import { planWithDependencies } from '../plan.ts';
import type { Stages } from './stages.ts';
import { withTypeScript } from '../typescript-holder.ts';
import type { TypeScriptHolder } from '../typescript-holder.ts';

const mostAttempts = 3;

interface Request extends Pick<CacheOptions, 'ruleSettings' | 'wantsRelease'> {
	member: Member;
	options: Options;
	typeScript: TypeScriptHolder;
}

type Result = Omit<Checked, 'result'> & { pkg: GatedPackage; writes?: Writes };
type OnLookup = (lookup: Lookup) => Promise<void>;

export async function settledResult(request: Request, stages: Stages, onLookup: OnLookup): Promise<Result> {
	const { log } = stages;
	let result = await attempt(request, stages, onLookup);
	let before = new Set<string>();
	for (let count = 1; result.writes; count++) {
		const { pkg, outcome, writes } = result;
		// What has been built so far may hold the edit, so no package may rely on it.
		stages.builder = new Builder(log);
		const names = listSome(writes.changed);
		// A script that rewrites the same files each time would do so again.
		const isScript = !pkg.plan.known && writes.changed.every((file) => before.has(file));
		if (isScript || count === mostAttempts) {
			const reason = `${names} changed during the last of ${count} builds too, so the result may not be that of the files as they are now, and was not cached. If the build rewrites them, make it skip a file that would stay the same`;
			log.info(`${pkg.name}: ${reason}`);
			const skipped = [...outcome.skipped, { check: 'the check that the inputs stayed the same', reason }];
			return { ...result, outcome: { ...outcome, skipped } };
		}
		log.info(`${pkg.name}: ${names} changed during the check, so it is checked again`);
		before = new Set(writes.changed);
		// The first TypeScript process may hold what it read of the changed files.
		result = await withTypeScript(pkg.project.dir, request.options.timeout, (typeScript) =>
			attempt({ ...request, typeScript }, stages, onLookup, writes.generated)
		);
	}
	return result;
}

async function attempt(
	{ member, options, ruleSettings, wantsRelease, typeScript }: Request,
	stages: Stages,
	onLookup: OnLookup,
	generated?: string[]
): Promise<Result> {
	const { checkout, cacheFor, builder, publishing, log } = stages;
	const since = Date.now();
	const pkg = await planWithDependencies(member, checkout);
	const mayPublish = publishing !== undefined;
	const lookup = await cacheFor(options).lookUp(pkg, { ...options, ruleSettings, wantsRelease, mayPublish });
	log.info(`${pkg.name}: cache ${lookup.state}: ${lookup.reason}`);
	await onLookup(lookup);
	if (lookup.outcome) {
		builder.restored(pkg);
		return { pkg, outcome: lookup.outcome, release: lookup.release };
	}

	const { tree } = checkout;
	const monitor = typeof tree === 'string' ? undefined : await InputMonitor.start(pkg, tree, since, log);
	const whyWhole = options.force ? 'a rebuild was forced' : (publishing ?? lookup.refusal);
	const check = { ...lookup, whyWhole, monitor, generated };
	return { pkg, ...(await buildAndCheck(pkg, check, options, stages, typeScript)) };
}
