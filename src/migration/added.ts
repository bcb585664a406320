import type { Changes } from '../base/git/changes.ts';
import { groupBy } from '../base/lists.ts';
import { decode } from '../base/text.ts';
import { collected } from '../collect/collector.ts';
import type { Evidence } from '../collect/evidence.ts';
import type { Finding } from '../findings/finding.ts';
import { atSources } from '../findings/outcome.ts';
import { judge } from '../rules/judge.ts';
import { allUses } from './assess.ts';
import { constructs } from './constructs.ts';
import type { Use } from './constructs.ts';
import type { Examiner } from './examiner.ts';
import type { SourceGraph } from './graph.ts';
import { describeUse } from './report.ts';
import type { MigrationFile } from './report.ts';

/** A finding for each legacy use that the base commit does not have. Editing or moving an old one adds nothing. Without a base, all count. */
export async function addedLegacy(
	files: MigrationFile[],
	changes: Changes | undefined,
	examiner: Examiner,
	graph: SourceGraph
): Promise<Finding[]> {
	const evidence: Evidence['addedLegacy'] = [];
	for (const { file, legacy } of files) {
		if (legacy.length === 0 || changes?.has(file) === false) continue;
		for (const use of changes ? await addedTo(file, legacy, changes, examiner, graph) : legacy) {
			const { kind, line, column } = use;
			const { replacement, docs } = constructs[kind];
			evidence.push({ file, line, column, kind, text: describeUse(use), replacement, docs });
		}
	}
	const { findings } = atSources(judge({ addedLegacy: collected(evidence) }));
	return findings.map((finding) => ({ ...finding, new: true }));
}

async function addedTo(
	file: string,
	now: Use[],
	changes: Changes,
	examiner: Examiner,
	graph: SourceGraph
): Promise<Use[]> {
	const former = await changes.formerText(file);
	if (former === undefined) return now;
	const keyOf = ({ kind, detail }: Use): string => `${kind} ${detail.split(/[,|]/)[0]}`;
	const unpaired = groupBy(
		allUses(file, await examiner.examineText(file, decode(Buffer.from(former))), graph),
		keyOf
	);

	const [untouched, touched]: [Use[], Use[]] = [[], []];
	for (const use of now) ((await changes.formerLine(file, use.line)) ? untouched : touched).push(use);
	// Of two that look alike, the one on the changed line is the new one.
	return [...untouched, ...touched].filter(
		(use) => !unpaired.get(keyOf(use))?.pop() && touched.includes(use)
	);
}
