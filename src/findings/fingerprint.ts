import { digest } from '../base/hash.ts';
import type { Finding } from './finding.ts';

/** It is about the whole package, and is shown at whichever place comes first. */
export const isPackageWide = ({ group }: Finding): boolean => group !== undefined;

/** What stays the same of a finding when it is reworded, its line moves or is indented, or its file is renamed. */
export function fingerprintOf(finding: Finding): string {
	const { rule, code, variant, subject, excerpt = '' } = finding;
	if (isPackageWide(finding)) return digest([rule, subject]);
	// Adding a key after another gives that one's line a comma.
	return digest([rule, code, variant, subject, excerpt.replace(/\s+|,$/g, '')]);
}
