// The limits of `size-limits` that match no export. That takes the whole run to tell, since packages may share them.
import { uniqueBy } from '../base/lists.ts';
import { contains } from '../base/paths.ts';
import { listSome, suggestion } from '../base/words.ts';
import { collected } from '../collect/collector.ts';
import { matchesExport } from '../collect/size/limits.ts';
import { atSources } from '../findings/outcome.ts';
import { isPublishableLibrary } from '../project/discover.ts';
import type { Member } from '../project/discover.ts';
import type { Section } from '../report/report.ts';
import { judge } from '../rules/judge.ts';
import type { Context } from './context.ts';

/** Adds each to the first package that has it. A limit is left alone unless all packages that share it were measured. */
export function reportUnmatchedLimits(sections: Map<Member, Section>, { selection, changes }: Context): void {
	const all = [...sections].flatMap(([member, section]) => {
		if (!section.size) return [];
		const settings = selection.settingsFor(member.dir);
		return settings.writtenLimits.map((limit) => ({ limit, member, section, settings }));
	});
	for (const { limit, member, section, settings } of uniqueBy(
		all,
		({ limit }) => `${limit.file}\0${limit.pattern}`
	)) {
		const sharing = [...sections].filter(([{ dir }]) => contains(limit.dir, dir));
		const isLeftOut = (member.workspace?.members ?? []).some(
			(other) =>
				contains(limit.dir, other.dir) &&
				isPublishableLibrary(other) &&
				!sharing.some(([{ dir }]) => dir === other.dir)
		);
		if (isLeftOut || sharing.some(([, { size, failure }]) => !size || failure)) continue;

		const names = sharing.flatMap(([, { size }]) => size!.exports.map(({ name }) => name));
		if (names.some((name) => matchesExport(limit, name))) continue;
		// Outside a workspace, nothing says which other packages lie below the file.
		if (!member.workspace && limit.dir !== member.dir) {
			const reason = `it matches no export here, and ${limit.file} may be shared with packages that were not checked`;
			section.skipped.push({ check: `the size limit \`${limit.pattern}\``, reason });
			continue;
		}
		const unmatched = {
			...limit,
			packages: listSome(sharing.map(([, { summary }]) => summary!.name)),
			suggestion: names.length > 0 ? suggestion(limit.pattern, names) : ''
		};
		const { findings } = atSources(judge({ unmatchedLimits: collected([unmatched]) }));
		section.findings.push(...settings.apply(findings).map((each) => ({ ...each, new: changes && true })));
	}
}
