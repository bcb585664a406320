import path from 'node:path';
import { Builder } from '../build/builder.ts';
import type { PastResult } from '../cache/result-cache.ts';
import { Changes } from '../compare/changes.ts';
import { withScratchTree } from '../compare/scratch-tree.ts';
import { GateError, messageOf } from '../core/errors.ts';
import type { Log } from '../core/log.ts';
import { relativePath } from '../core/paths.ts';
import { firstLine } from '../core/words.ts';
import type { Options } from '../options/schema.ts';
import { displayNameOf } from '../plan/planned-package.ts';
import type { Member } from '../project/discover.ts';
import { readPackage } from '../project/manifest.ts';
import { findWorkspace } from '../project/monorepo.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import { buildAndCheck } from './check.ts';
import { planWithDependencies } from './plan.ts';
import type { Checkout } from './plan.ts';
import { withTypeScript } from './typescript-holder.ts';

/** What the gate finds in the base commit, checked in a scratch tree. If that cannot be done it gives the reason, which is logged too. */
export async function rebuildBase(
	member: Member,
	options: Options,
	changes: Changes,
	{ root, tree, optionsFor }: Checkout,
	log: Log
): Promise<PastResult | string> {
	if (typeof tree === 'string') return tree;
	const name = displayNameOf(member);
	const manifest = changes.formerPath(relativePath(root, member.document.file));
	// A package that the base lacks had no findings there.
	if (manifest === undefined) return { findings: [] };

	log.info(
		`${name}: the base has no cached report, so ${changes.commit.slice(0, 7)} is checked in a scratch folder`
	);
	const dirs = [member, ...(member.workspace?.members ?? [])].map(({ dir }) => dir);
	try {
		const {
			outcome: { findings, failure },
			release
		} = await withScratchTree(tree.repository, changes.commit, dirs, async (copy) => {
			const dir = path.join(copy.root, path.dirname(manifest));
			const copyTree = await WorkTree.open(copy, [dir]);
			const pkg = await planWithDependencies(
				{ ...readPackage(dir), workspace: await findWorkspace(dir, copy.root) },
				{
					root: copy.root,
					tree: copyTree,
					optionsFor: (each, isDependency) =>
						optionsFor(path.join(root, path.relative(copy.root, each)), isDependency)
				}
			);
			const stages = {
				builder: new Builder(log),
				tree: typeof copyTree === 'string' ? undefined : copyTree,
				log
			};
			return withTypeScript(dir, options.timeout, (typeScript) =>
				buildAndCheck(pkg, {}, options, stages, typeScript)
			);
		});
		if (failure) throw new GateError(failure);
		if (findings.some(({ rule }) => rule === 'build-failed'))
			throw new GateError('its build fails with what is installed here');
		return { findings, release };
	} catch (error) {
		const reason = `the base could not be checked: ${firstLine(messageOf(error))}`;
		log.info(`${name}: ${reason}`);
		return reason;
	}
}
