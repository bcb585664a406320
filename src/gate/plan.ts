import type { PlanOptions } from '../plan/plan.ts';
import { planPackage } from '../plan/planned-package.ts';
import type { GatedPackage, PlannedPackage } from '../plan/planned-package.ts';
import { workspaceDependencies } from '../project/discover.ts';
import type { Member } from '../project/discover.ts';
import { WorkTree } from '../workspace/work-tree.ts';

/** Where packages lie: the work tree, or a scratch copy of another commit. */
export interface Checkout {
	root: string;
	tree: WorkTree | string;
	/** `isDependency` leaves out flags and inputs. */
	optionsFor: (dir: string, isDependency: boolean) => PlanOptions;
}

export async function planWithDependencies(
	member: Member,
	{ root, tree, optionsFor }: Checkout
): Promise<GatedPackage> {
	const repository = tree instanceof WorkTree ? tree.repository : undefined;
	const plan = (each: Member): Promise<PlannedPackage> =>
		planPackage(each, optionsFor(each.dir, each !== member), root, repository);
	const [own, dependencies] = await Promise.all([
		plan(member),
		Promise.all(workspaceDependencies(member).map(plan))
	]);
	return { ...own, dependencies };
}
