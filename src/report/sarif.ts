import type { ArtifactLocation, Fix, Log, Result } from 'sarif';
import { digest } from '../base/hash.ts';
import { groupBy } from '../base/lists.ts';
import type { Edit } from '../findings/edits.ts';
import { fingerprintOf } from '../findings/fingerprint.ts';
import { rules as allRules } from '../rules/judge.ts';
import { severities } from '../rules/rule.ts';
import type { Severity } from '../rules/rule.ts';
import { renderJson, tally } from './report.ts';
import type { Report } from './report.ts';

const levels: Record<Severity, Result.level> = { error: 'error', warning: 'warning', notice: 'note' };

/** GitHub refuses a run with more. */
const mostResults = 25_000;

const artifactAt = (file: string): ArtifactLocation => ({
	uri: file.split('/').map(encodeURIComponent).join('/'),
	uriBaseId: '%SRCROOT%'
});

/** One fix for all of a finding's places: several would be alternatives. */
const fixOf = (edits: Edit[]): Fix => ({
	description: { text: 'Make the edits of `svelte-gate --fix`.' },
	artifactChanges: [...groupBy(edits, ({ file }) => file)].map(([file, inFile]) => ({
		artifactLocation: artifactAt(file),
		replacements: inFile.map(({ line, column, endLine, endColumn, text }) => ({
			deletedRegion: { startLine: line, startColumn: column, endLine, endColumn },
			insertedContent: { text }
		}))
	}))
});

/** GitHub's upload step works out line hashes of its own, and warns of each that differs: `lineHashes` is for other uses. */
export function renderSarif(report: Report, version: string, { lineHashes } = { lineHashes: true }): string {
	const ids = [...allRules.keys()];
	const rules = [...allRules].map(([id, { variants, summary, why, fix }]) => ({
		id,
		shortDescription: { text: summary },
		fullDescription: { text: `${summary} ${why}` },
		help: { text: `${why} Fix: ${fix}`, markdown: `${why}\n\n**Fix.** ${fix}` },
		defaultConfiguration: { level: levels[variants.usual.severity] }
	}));

	// In reading order, so that findings which look alike are numbered the same in every run.
	const inOrder = report.findings.toSorted(
		(a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
	);
	const seen = new Map<string, number>();
	const hashes = new Map(
		inOrder.map((finding) => {
			const hash = digest([fingerprintOf(finding), finding.file]);
			seen.set(hash, (seen.get(hash) ?? 0) + 1);
			return [finding, `${hash}:${seen.get(hash)}`];
		})
	);

	const bySeverity = report.findings.toSorted(
		(a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity)
	);
	const leftOut = new Set(bySeverity.slice(mostResults));
	const cut = `GitHub accepts at most ${mostResults} results, so these are the most severe of ${bySeverity.length}. Left out: ${tally([...leftOut])}.`;

	const results = report.findings
		.filter((finding) => !leftOut.has(finding))
		.map((finding): Result => ({
			ruleId: finding.rule,
			ruleIndex: ids.indexOf(finding.rule),
			level: levels[finding.severity],
			// SARIF reads brackets as links.
			message: { text: `${finding.message}\nFix: ${finding.fix}`.replace(/[[\]]/g, '\\$&') },
			locations: [
				{
					physicalLocation: {
						artifactLocation: artifactAt(finding.file),
						// Code scanning wants a line even for a finding about a whole file.
						region: { startLine: finding.line ?? 1, startColumn: finding.column }
					}
				}
			],
			fixes: finding.edits && [fixOf(finding.edits)],
			partialFingerprints: lineHashes ? { primaryLocationLineHash: hashes.get(finding)! } : undefined,
			baselineState: finding.new === undefined ? undefined : finding.new ? 'new' : 'unchanged'
		}));

	const invocation = {
		executionSuccessful: report.status !== 'error',
		toolExecutionNotifications: [
			...report.failures.map(({ message }) => ({ level: 'error' as const, message: { text: message } })),
			...(leftOut.size > 0 ? [{ level: 'warning' as const, message: { text: cut } }] : [])
		]
	};
	const log: Log = {
		$schema: 'https://json.schemastore.org/sarif-2.1.0.json',
		version: '2.1.0',
		runs: [
			{
				tool: { driver: { name: 'svelte-gate', version, rules } },
				columnKind: 'utf16CodeUnits',
				invocations: [invocation],
				results
			}
		]
	};
	return renderJson(log);
}
