import path from 'node:path';
import type { Shown } from '../../../collect/server/evidence.ts';

/** What was rendered, as the end of a message's sentence. */
export const whenShown = ({ example, component }: Shown): string =>
	example === undefined
		? `when ${path.posix.basename(component)} is given no props`
		: `in the example ${example}`;
