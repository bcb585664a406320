// For a target before ES2022, TypeScript moves ("lowers") class fields into the constructor.
import type { Point } from '../../../base/text.ts';
import type { EvidenceWith } from '../../rule.ts';

/** Where the source has a construct that the shipped file no longer has. */
export function lowered(
	{ files, sources }: EvidenceWith<'files'>,
	file: string,
	wanted: 'state-field' | 'props-rest'
): Point | undefined {
	const isWanted = ({ kind }: { kind: string }): boolean => kind === wanted;
	return files.facts.get(file)!.constructs.some(isWanted)
		? undefined
		: sources?.get(file)?.find(isWanted)?.point;
}

export const loweredStateField = (evidence: EvidenceWith<'files'>, file: string): Point | undefined =>
	lowered(evidence, file, 'state-field');

export const keepClassFields =
	'Set `"target": "ES2022"` or later in tsconfig.json, and leave `useDefineForClassFields` on, so that class fields ship as they are written.';
