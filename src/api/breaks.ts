import { isManifestChange } from '../findings/api.ts';
import type { ApiChange } from '../findings/api.ts';
import type { Finding } from '../findings/finding.ts';
import { gradeOf } from '../rules/catalogue/index.ts';
import { breakingBump } from './declared.ts';

export const isBreak = ({ needs }: ApiChange): boolean => needs === 'major';

/** One finding for each break. Only the fix names a version, so a finding keeps its identity from release to release. */
export function breakFindings(changes: ApiChange[], earlierVersion: string | undefined): Finding[] {
	const { bump, version } = breakingBump(earlierVersion);
	const byVersion = version ? `set the version to \`${version}\`, ` : '';
	const declare = `declare the break: ${byVersion}add a \`${bump}\` changeset, or set \`release\` to \`${bump}\`.`;
	return changes.filter(isBreak).map((change): Finding => {
		const { kind, name, message, file, line, column } = change;
		const [fault, restore] = isManifestChange(change)
			? (['api-break:manifest', `Ask no more of \`${name}\` than the earlier release did`] as const)
			: (['api-break', `Restore \`${name}\` as the earlier release had it`] as const);
		return { ...gradeOf(fault), code: kind, message, fix: `${restore}, or ${declare}`, file, line, column };
	});
}
