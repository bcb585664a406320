// For a target before ES2022, TypeScript moves ("lowers") class fields into the constructor.
import type { Point } from '../../../base/text.ts';
import type { EvidenceWith } from '../../rule.ts';

/** Where the source has a state field that the shipped file no longer has. */
export function loweredStateField(
	{ files, sources }: EvidenceWith<'files'>,
	file: string
): Point | undefined {
	const isField = ({ kind }: { kind: string }): boolean => kind === 'state-field';
	return files.facts.get(file)!.constructs.some(isField)
		? undefined
		: sources?.get(file)?.find(isField)?.point;
}

export const keepClassFields =
	'Set `"target": "ES2022"` or later in tsconfig.json, and leave `useDefineForClassFields` on, so that class fields ship as they are written.';
