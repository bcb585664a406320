import { breaksInNode } from '../../../collect/publint/evidence.ts';
import type { ServerThrow } from '../../../collect/server/evidence.ts';
import type { EvidenceWith } from '../../rule.ts';

/** What importing the entries threw, except in files of the wrong module format, which `publint` reports. */
export const importThrows = ({ files, server, publint = [] }: EvidenceWith<'files'>): ServerThrow[] =>
	(server?.throws ?? []).filter(
		({ file }) => !publint.some((message) => message.file === file && breaksInNode(message, files))
	);
