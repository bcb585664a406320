// Follows calls from file to file, to what they use in the end.
import type { FileFacts } from '../analysis/facts.ts';
import { uniqueBy } from '../core/lists.ts';
import { graphOf } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import type { GlobalUse } from '../syntax/browser-globals.ts';
import { strongerNeed } from '../syntax/moments.ts';
import type { When } from '../syntax/moments.ts';
import { followExport } from '../syntax/origins.ts';

export type PlacedUse = GlobalUse & { file: string };

/** Gives each file's first use of each kind that a file's own code, or one of its exports, reaches. */
export function usesThroughHelpers(
	model: Model,
	usesIn: (facts: FileFacts) => GlobalUse[]
): (file: string, exported?: string) => PlacedUse[] {
	const graph = graphOf(model);
	const known = new Map<string, PlacedUse[]>();
	const usesOf = (file: string, exported?: string): PlacedUse[] => {
		const key = JSON.stringify([file, exported]);
		const facts = model.facts.get(file);
		if (!facts || known.has(key)) return known.get(key) ?? [];
		// This ends a cycle of calls.
		known.set(key, []);
		const applies = (when: When): boolean => when.exported === exported;
		const inHelpers = facts.helperCalls
			.filter(applies)
			.flatMap(({ origin, method, moment, isDefault, needs }) =>
				[...followExport(graph, file, origin)]
					.flatMap((step) =>
						step.file ? usesOf(step.file, method ? `${step.name}.${method}` : step.name) : []
					)
					.map((use) => ({
						...use,
						isDefault,
						needs: strongerNeed([needs, use.needs]),
						moment: moment === 'setup' ? use.moment : moment
					}))
			);
		const own = usesIn(facts)
			.filter(applies)
			.map((use) => ({ ...use, file }));
		const uses = uniqueBy(
			[...own, ...inHelpers].filter(
				({ needs, worksInNewerNode }) => !(needs === 'newer-node' && worksInNewerNode)
			),
			(use) => [use.file, use.moment, use.isDefault, use.needs, use.worksInNewerNode].join()
		);
		known.set(key, uses);
		return uses;
	};
	return usesOf;
}
