import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { explain } from '../base/errors.ts';
import { toPosix } from '../base/paths.ts';
import type { Point } from '../base/text.ts';
import type { GradedFinding, Judgement } from '../rules/judge.ts';
import type { Finding, Outcome } from './finding.ts';

export const failedOutcome = (error: unknown): Outcome => ({
	findings: [],
	skipped: [],
	failure: explain(error)
});

export const joinOutcomes = (first: Outcome, second: Outcome): Outcome => ({
	findings: [...first.findings, ...second.findings],
	skipped: [...first.skipped, ...second.skipped],
	size: first.size ?? second.size,
	app: first.app ?? second.app,
	failure: [first.failure, second.failure].filter(Boolean).join('\n') || undefined
});

export function findingAt(graded: GradedFinding, file: string, point?: Partial<Point>): Finding {
	const { rule, code, variant, severity, subject, message, fix, cause, group, priority, entry, example } =
		graded;
	return {
		rule,
		code,
		variant,
		severity,
		subject,
		message,
		fix,
		cause,
		group,
		priority,
		entry,
		example,
		file,
		...point
	};
}

/** For evidence about the repository, whose findings name their source and need no tracing. */
export function atSources({ findings, ...rest }: Judgement, root?: string): Outcome {
	const outcome = {
		...rest,
		findings: findings.map((graded) => {
			if (!('source' in graded.at))
				throw new Error(`${graded.rule} names a shipped file, and none was packed.`);
			return findingAt(graded, graded.at.source, graded.at.point);
		})
	};
	return root === undefined ? outcome : withRelativePaths(outcome, root);
}

/** What tools say names files by their place on this machine, which means nothing to a reader elsewhere. */
export function withRelativePaths(outcome: Outcome, root: string): Outcome {
	const prefixes = [`${pathToFileURL(root).href}/`, root + path.sep, `${toPosix(root)}/`];
	const relative = (text: string): string =>
		prefixes
			.reduce((rest, prefix) => rest.replaceAll(prefix, ''), text)
			// Installed packages may lie outside, behind a link.
			.replace(/(?<=^|[\s'"`(])(?:file:\/\/)?(?:[A-Z]:)?[\\/][^\s'"`]*[\\/](?=node_modules[\\/])/g, '');
	return {
		...outcome,
		findings: outcome.findings.map((finding) => ({
			...finding,
			subject: relative(finding.subject),
			message: relative(finding.message)
		})),
		skipped: outcome.skipped.map((skip) => ({ ...skip, reason: relative(skip.reason) }))
	};
}
