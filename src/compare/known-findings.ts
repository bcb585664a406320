import { messageOf } from '../core/errors.ts';
import type { Finding } from '../findings/finding.ts';
import { groupBy } from '../core/lists.ts';
import { fingerprintOf, isPackageWide } from '../findings/fingerprint.ts';
import type { Comparison, Section } from '../report/report.ts';
import { findBase } from './base.ts';
import { Changes } from './changes.ts';
import { Repository } from '../git/repository.ts';
import type { Request, Site } from '../options/selection.ts';

/** The changes since the base, or why there are none to be had. Undefined if no comparison was asked for. */
export async function changesSinceBase(
	{ host, eventBase, log }: Request,
	{ repository, settings }: Site,
	wanted: boolean
): Promise<Changes | string | undefined> {
	const ref = settings.options.base;
	const request = ref ? { ref } : eventBase && (wanted || eventBase.head) ? eventBase : undefined;
	if (!request)
		return wanted ? (host === 'cli' ? 'no --base was given' : 'this event has no base') : undefined;
	if (!(repository instanceof Repository)) return repository;

	log.step('Looking for the base commit');
	const base = await findBase(repository, { ...request, mayFetch: host === 'action' });
	return 'missing' in base ? base.missing : Changes.since(repository, base.commit).catch(messageOf);
}

/** Tells a section's new findings from those that the base had. `before` is the base's cached findings, if any. */
export async function compareWithBase(
	section: Section,
	changes: Changes | string | undefined,
	before: Finding[] | undefined
): Promise<Section> {
	if (changes === undefined) return section;
	if (typeof changes === 'string')
		return withComparison(section, { method: 'none', reason: changes }, new Set());

	const untouched = new Set<Finding>();
	for (const finding of section.findings) {
		const isSame = finding.line
			? await changes.formerLine(finding.file, finding.line)
			: !changes.has(finding.file);
		if (isSame) untouched.add(finding);
	}
	const base = changes.commit;
	if (!before)
		return withComparison(
			section,
			{ method: 'diff', base },
			new Set([...untouched].filter(isCompilerWarning)),
			changes
		);

	const known = matchFindings(section.findings, before, changes, untouched);
	// After a failed build nothing was looked at, so nothing is known to be fixed.
	const complete =
		section.failure === undefined && !section.findings.some(({ rule }) => rule === 'build-failed');
	return withComparison(
		section,
		{ method: 'report', base, fixed: complete ? before.length - known.size : undefined },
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

function withComparison(
	section: Section,
	comparison: Comparison,
	known: Set<Finding>,
	changes?: Changes
): Section {
	const findings = section.findings.map((finding) => ({
		...finding,
		new: !known.has(finding),
		changed: changes?.has(finding.file)
	}));
	return { ...section, findings, summary: section.summary && { ...section.summary, comparison } };
}
