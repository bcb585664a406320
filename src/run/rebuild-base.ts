import path from 'node:path';
import { GateError, messageOf } from '../base/errors.ts';
import { available, unavailable } from '../base/result.ts';
import type { Result } from '../base/result.ts';
import { firstLine } from '../base/words.ts';
import { Builder } from '../build/builder.ts';
import { noCache } from '../cache/result-cache.ts';
import type { PastResult } from '../cache/result-cache.ts';
import { readPackage } from '../project/manifest.ts';
import { findWorkspace } from '../project/monorepo.ts';
import { withScratchTree } from '../workspace/scratch-tree.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import { PackageCheck } from './package-check.ts';
import type { Checked } from './package-check.ts';

/** What the gate finds in the base commit, checked in a scratch copy. `manifest` is the package's package.json there. */
export async function rebuildBase(
	{ member, settings, context, summary: { name } }: PackageCheck,
	commit: string,
	manifest: string,
	build: (check: PackageCheck) => Promise<Checked>
): Promise<Result<PastResult>> {
	const { log } = context;
	const { root, tree, optionsFor } = context.checkout;
	if (!tree.ok) return tree;
	log.info(`${name}: the base has no cached report, so ${commit.slice(0, 7)} is checked in a scratch folder`);
	const dirs = [member, ...(member.workspace?.members ?? [])].map(({ dir }) => dir);
	try {
		const { outcome, release } = await withScratchTree(tree.value.repository, commit, dirs, async (copy) => {
			const dir = path.join(copy.root, path.dirname(manifest));
			const copied = { ...readPackage(dir), workspace: await findWorkspace(dir, copy.root) };
			const check = new PackageCheck(copied, settings, {
				...context,
				checkout: {
					root: copy.root,
					tree: await WorkTree.open(available(copy), [dir]),
					optionsFor: (each, isDependency) =>
						optionsFor(path.join(root, path.relative(copy.root, each)), isDependency)
				},
				builder: new Builder(log),
				cacheFor: () => noCache('this is the base'),
				watch: undefined,
				overlap: undefined
			});
			return build(check).finally(() => check.close());
		});
		const { findings, size, failure } = outcome;
		if (failure) throw new GateError(failure);
		if (findings.some(({ rule }) => rule === 'build-failed'))
			throw new GateError('its build fails with what is installed here');
		return available({ findings, size, release });
	} catch (error) {
		const reason = `the base could not be checked: ${firstLine(messageOf(error))}`;
		log.info(`${name}: ${reason}`);
		return unavailable(reason);
	}
}
