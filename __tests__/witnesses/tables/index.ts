import { appWitnesses } from './app.ts';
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

/** By `rule` or `rule:variant`: one witness, or a list of them. */
export const witnesses = {
	...appWitnesses,
	...bundlerWitnesses,
	...codeWitnesses,
	...importFileWitnesses,
	...importPackageWitnesses,
	...manifestWitnesses,
	...packingWitnesses,
	...rangeWitnesses,
	...releaseWitnesses,
	...serverWitnesses,
	...styleWitnesses,
	...typeWitnesses
};
