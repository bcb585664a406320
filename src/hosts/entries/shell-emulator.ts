// Runs one line as pnpm does under `shellEmulator`: in Yarn's portable shell.
import { execute } from '@yarnpkg/shell';
import { messageOf } from '../../base/errors.ts';

process.exitCode = await execute(process.argv[2]!).catch((error) => {
	process.stderr.write(`${messageOf(error)}\n`);
	return 1;
});
