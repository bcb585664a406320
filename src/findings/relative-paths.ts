import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { toPosix } from '../core/paths.ts';
import type { Outcome } from './finding.ts';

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
		findings: outcome.findings.map((finding) => ({ ...finding, message: relative(finding.message) })),
		skipped: outcome.skipped.map((skip) => ({ ...skip, reason: relative(skip.reason) }))
	};
}
