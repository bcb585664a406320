import type { Changes } from '../base/git/changes.ts';
import { groupBy } from '../base/lists.ts';
import type { Result } from '../base/result.ts';
import type { Comparison, Finding, Outcome } from './finding.ts';
import { fingerprintOf, isPackageWide } from './fingerprint.ts';
import { needsNoNotice } from './ignores.ts';

/** Findings marked as new or known, with how that was decided. */
export interface Compared {
	findings: Finding[];
	comparison: Comparison;
}

/** What the gate found in the base: from its cache entry, or by checking it anew. */
export interface BaseFindings {
	findings: Finding[];
	rebuilt?: true;
}

/** Tells new findings from those that the base had, by the diff alone where its own findings are unknown. */
export async function compareFindingsWithBase(
	{ findings, failure }: Outcome,
	sinceBase: Result<Changes>,
	before: BaseFindings | undefined
): Promise<Compared> {
	if (!sinceBase.ok) return marked(findings, { method: 'none', reason: sinceBase.reason }, new Set());
	const changes = sinceBase.value;

	const untouched = new Set<Finding>();
	for (const finding of findings) {
		const isSame = finding.line
			? await changes.formerLine(finding.file, finding.line)
			: !changes.has(finding.file);
		if (isSame) untouched.add(finding);
	}
	const base = changes.commit;
	if (!before)
		return marked(
			findings,
			{ method: 'diff', base },
			new Set([...untouched].filter(isCompilerWarning)),
			changes
		);

	const earlier = before.findings.filter((finding) => !needsNoNotice(finding));
	const known = matchFindings(findings, earlier, changes, untouched);
	// Whether the base got a notice about a comment or an item is not known, so none counts as fixed.
	const countOf = (some: Finding[]): number => some.filter(({ ignore }) => !ignore).length;
	// After a failed build nothing was looked at, so nothing is known to be fixed.
	const complete = failure === undefined && !findings.some(({ rule }) => rule === 'build-failed');
	return marked(
		findings,
		{
			method: 'report',
			base,
			fixed: complete ? countOf(earlier) - countOf([...known]) : undefined,
			rebuilt: before.rebuilt
		},
		known,
		changes
	);
}

const isCompilerWarning = ({ rule }: Finding): boolean => rule === 'compile-warning';

/** Pairs each old finding with at most one of today's. */
function matchFindings(
	now: Finding[],
	before: Finding[],
	changes: Changes,
	untouched: Set<Finding>
): Set<Finding> {
	// A file that was moved and much edited looks deleted to git, so its findings may turn up in any new file.
	const keyOf = (finding: Finding, file: string | undefined): string =>
		`${fingerprintOf(finding)}\0${isPackageWide(finding) || file === undefined || changes.deleted.has(file) ? '' : file}`;
	const unpaired = groupBy(before, (finding) => keyOf(finding, finding.file));
	// Of two findings that look alike, the one on the changed line is the new one.
	const oldestFirst = now.toSorted((a, b) => Number(untouched.has(b)) - Number(untouched.has(a)));
	return new Set(
		oldestFirst.filter((finding) => unpaired.get(keyOf(finding, changes.formerPath(finding.file)))?.pop())
	);
}

function marked(
	findings: Finding[],
	comparison: Comparison,
	known: Set<Finding>,
	changes?: Changes
): Compared {
	return {
		comparison,
		findings: findings.map((finding) => ({
			...finding,
			new: !known.has(finding),
			changed: changes?.has(finding.file)
		}))
	};
}
