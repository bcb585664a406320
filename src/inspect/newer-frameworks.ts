// Our tables of Svelte's and Kit's exports always lag, so an installed release that is newer is read.
import semver from 'semver';
import type { Analyser } from '../analysis/analyser.ts';
import { explain } from '../core/errors.ts';
import { unique } from '../core/lists.ts';
import type { Skip } from '../findings/finding.ts';
import type { Model, NewerFramework } from '../model/model.ts';
import { frameworks } from '../rules/framework-uses.ts';

export async function readNewerFrameworks(
	{ installed, edges }: Model,
	analyser: Analyser
): Promise<{ found: Map<string, NewerFramework>; skipped: Skip[] }> {
	const found = new Map<string, NewerFramework>();
	const skipped: Skip[] = [];
	for (const [name, { latest, modules }] of Object.entries(frameworks)) {
		const { dir, version } = installed.get(name) ?? {};
		const specifiers = unique(edges.map(({ specifier }) => specifier).filter((each) => modules.test(each)));
		if (!dir || !version || !semver.valid(version) || semver.lte(version, latest) || specifiers.length === 0)
			continue;
		try {
			const names = await analyser.ask('frameworkExports', { dir, specifiers }, `reading ${name}'s exports`);
			found.set(name, { version, ...names });
		} catch (error) {
			skipped.push({
				check: `the peer range against exports that ${name} added after ${latest}`,
				reason: `the installed ${version} could not be read: ${explain(error)}`
			});
		}
	}
	return { found, skipped };
}
