// Our tables of Svelte's and Kit's exports always lag, so an installed release that is newer is read.
import semver from 'semver';
import { explain } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage, Skip } from '../collector.ts';
import type { Model } from '../files/model.ts';
import type { FrameworkExports } from '../files/worker/framework-exports.ts';
import { frameworks } from './tables.ts';

export type NewerFramework = FrameworkExports & { version: string };

export async function collectNewerFrameworks(
	{ analyser }: PackedPackage,
	{ installed, edges }: Model
): Promise<Collected<Map<string, NewerFramework>>> {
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
	return collected(found, skipped);
}
