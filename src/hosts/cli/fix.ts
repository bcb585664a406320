// `--fix`: check, edit, and check again.
import { plural } from '../../base/words.ts';
import type { Skip } from '../../collect/collector.ts';
import { editKey } from '../../findings/edits.ts';
import type { ReportedFinding } from '../../findings/finding.ts';
import { planRewrites } from '../../findings/fix/rewrites.ts';
import type { Rewrite } from '../../findings/fix/rewrites.ts';
import { writeRewrites } from '../../findings/fix/write.ts';
import { select } from '../../options/selection.ts';
import type { Invocation } from '../../options/selection.ts';
import { withFailures } from '../../report/failures.ts';
import type { Report } from '../../report/report.ts';
import { run } from '../../run.ts';

/** Edits that clash take a round each, and a fixed import may show a problem behind it. */
const mostRounds = 5;

export interface Fixed {
	/** Of the last check. */
	report: Report;
	/** Each file as it was at first, and as it is now. */
	files: Omit<Rewrite, 'edits'>[];
}

export async function checkAndFix(given: Invocation): Promise<Fixed> {
	// The edits themselves leave the work tree dirty.
	const invocation: Invocation = { ...given, given: { ...given.given, dirty: 'ignore' } };
	const selection = await select(invocation);
	const files = new Map<string, Fixed['files'][number]>();
	const fixed: ReportedFinding[] = [];
	const refused = new Map<string, Skip>();
	const unwritten: string[] = [];

	let report = await run(invocation, selection);
	for (let round = 0; round < mostRounds && unwritten.length === 0; round++) {
		const { rewrites, skipped, failures } = writeRewrites(
			planRewrites(report.findings, selection.root),
			selection.root
		);
		for (const skip of skipped) refused.set(skip.check, skip);
		unwritten.push(...failures);
		if (rewrites.length === 0) break;
		for (const { file, before, after } of rewrites)
			files.set(file, { file, before: files.get(file)?.before ?? before, after });

		const made = new Set(rewrites.flatMap(({ edits }) => edits.map(editKey)));
		for (const finding of report.findings) {
			const edits = finding.edits?.filter((edit) => made.has(editKey(edit)));
			if (edits?.length) fixed.push({ ...finding, edits });
		}
		invocation.log.info(
			`Made ${plural(made.size, 'edit')} in ${plural(rewrites.length, 'file')}. Checking again.`
		);
		report = await run(invocation, selection);
	}
	return {
		report: withFailures({ ...report, fixed, skipped: [...refused.values(), ...report.skipped] }, unwritten),
		files: [...files.values()]
	};
}
