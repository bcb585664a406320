// Consumers that are plain processes.
import path from 'node:path';
import { start } from '../../support/cli.ts';
import { nodeFolder } from '../../support/nodes.ts';

/** Returns the output of a command that fails, and nothing for one that succeeds. */
export async function run(command, args, cwd) {
	const { status, both } = await start(command, args, { cwd }).finished;
	return status === 0 ? [] : [`Exit code ${status}: ${both}`];
}

export const nodeImport = ({ dir }) => run(process.execPath, ['use.js'], dir);

export const node25Import = ({ dir }) => run(path.join(nodeFolder(25), 'node'), ['use.js'], dir);

export const nodeRequire = ({ dir }) => run(process.execPath, ['use.cjs'], dir);

/** Runs the command that is named after the package, as a script of the app would. */
export const command = ({ dir, name }) => run('sh', ['-c', path.join('node_modules/.bin', name)], dir);
