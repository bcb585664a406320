// Follows calls from file to file, to the globals or effects that they end up using.
import { uniqueBy } from '../../../base/lists.ts';
import type { GlobalUse } from '../../../base/syntax/browser-globals.ts';
import { followExport } from '../../../base/syntax/origins.ts';
import { strongerRequirement } from '../../../base/syntax/server-phases.ts';
import type { Timing } from '../../../base/syntax/server-phases.ts';
import type { FileFacts } from '../../../collect/files/facts.ts';
import { graphOf } from '../../../collect/files/model.ts';
import type { Model } from '../../../collect/files/model.ts';

export type UseInFile = GlobalUse & { file: string };

export const uniqueByPosition = <Item extends { file: string; offset?: number }>(items: Item[]): Item[] =>
	uniqueBy(items, ({ file, offset }) => `${offset} ${file}`);

/** Looks up the uses that a file's own code, or one of its exports, reaches: the first of each kind in each file. */
export function usesThroughHelpers(
	model: Model,
	usesIn: (facts: FileFacts) => GlobalUse[]
): (file: string, exported?: string) => UseInFile[] {
	const graph = graphOf(model);
	const known = new Map<string, UseInFile[]>();
	const usesOf = (file: string, exported?: string): UseInFile[] => {
		const key = JSON.stringify([file, exported]);
		const facts = model.facts.get(file);
		if (!facts || known.has(key)) return known.get(key) ?? [];
		// This ends a cycle of calls.
		known.set(key, []);
		const applies = (when: Timing): boolean => when.exported === exported;
		const inHelpers = facts.helperCalls
			.filter(applies)
			.flatMap(({ origin, method, phase, isDefault, needs }) =>
				[...followExport(graph, file, origin)]
					.flatMap((step) =>
						step.file ? usesOf(step.file, method ? `${step.name}.${method}` : step.name) : []
					)
					.map((use) => ({
						...use,
						isDefault,
						needs: strongerRequirement([needs, use.needs]),
						phase: phase === 'setup' ? use.phase : phase
					}))
			);
		const own = usesIn(facts)
			.filter(applies)
			.map((use) => ({ ...use, file }));
		const uses = uniqueBy(
			[...own, ...inHelpers].filter(
				({ needs, worksInNewerNode }) => !(needs === 'newer-node' && worksInNewerNode)
			),
			(use) => [use.file, use.phase, use.isDefault, use.needs, use.worksInNewerNode].join()
		);
		known.set(key, uses);
		return uses;
	};
	return usesOf;
}
