import { bundlerWitnesses } from './bundlers.ts';
import { codeWitnesses } from './code.ts';
import { importFileWitnesses } from './import-files.ts';
import { importPackageWitnesses } from './import-packages.ts';
import { manifestWitnesses } from './manifest.ts';
import { packingWitnesses } from './packing.ts';
import { rangeWitnesses } from './ranges.ts';
import { releaseWitnesses } from './releases.ts';
import { serverWitnesses } from './server.ts';
import { styleWitnesses } from './styles.ts';
import { typeWitnesses } from './types.ts';

// Two halves of about the same cost, so that two test files can run side by side.
export const packageHalf = {
	...manifestWitnesses,
	...packingWitnesses,
	...bundlerWitnesses,
	...rangeWitnesses,
	...importFileWitnesses,
	...importPackageWitnesses
};
export const codeHalf = {
	...codeWitnesses,
	...styleWitnesses,
	...serverWitnesses,
	...typeWitnesses,
	...releaseWitnesses
};

/** By fault id: one witness, or a list of them. */
export const witnesses = { ...packageHalf, ...codeHalf };
