import type { Changes } from '../compare/changes.ts';
import { groupBy } from '../core/lists.ts';
import { decode } from '../core/text.ts';
import type { Finding } from '../findings/finding.ts';
import { allUses } from './assess.ts';
import { constructs } from './constructs.ts';
import type { Use } from './constructs.ts';
import type { Examiner } from './examiner.ts';
import type { SourceGraph } from './graph.ts';
import { describeUse } from './report.ts';
import type { MigrationFile } from './report.ts';

/** A finding for each legacy use that the base lacks. Editing or moving an old one adds nothing. Without a base, all count. */
export async function addedLegacy(
	files: MigrationFile[],
	changes: Changes | string,
	examiner: Examiner,
	graph: SourceGraph
): Promise<Finding[]> {
	const findings: Finding[] = [];
	for (const { file, legacy } of files) {
		if (legacy.length === 0 || (typeof changes !== 'string' && !changes.has(file))) continue;
		const added =
			typeof changes === 'string' ? legacy : await addedTo(file, legacy, changes, examiner, graph);
		findings.push(...added.map((use) => findingFor(file, use)));
	}
	return findings;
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

function findingFor(file: string, use: Use): Finding {
	const { replacement, docs } = constructs[use.kind];
	return {
		rule: 'legacy-syntax-added',
		code: use.kind,
		severity: 'warning',
		message: `This change adds legacy syntax: \`${describeUse(use)}\`.`,
		fix: `Use ${replacement}. See ${docs}`,
		file,
		line: use.line,
		column: use.column,
		new: true
	};
}
