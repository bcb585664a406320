import { digest } from '../core/hash.ts';
import type { Finding } from './finding.ts';

/** These speak of the whole package, and are shown at whichever place comes first. */
export const isPackageWide = ({ rule }: Finding): boolean =>
	rule === 'peer-range-too-low' || rule === 'legacy-components';

/** What stays the same of a finding when its line moves or is indented, or its file is renamed. */
export function fingerprintOf(finding: Finding): string {
	const { rule, code, message, fix, excerpt = '' } = finding;
	if (isPackageWide(finding)) return digest([rule, fix]);
	// A number that stands alone is a count, which other changes alter. A key's comma comes and goes with its neighbours.
	return digest([
		rule,
		code,
		message.replace(/\sThe same goes for .*|(?<= )\d+(?= )/g, ''),
		excerpt.replace(/\s+|,$/g, '')
	]);
}
