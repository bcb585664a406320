// Consumers that are plain processes.
import path from 'node:path';
import { installOnce } from '../../../scripts/npm-packages.ts';
import { start } from '../../support/cli.ts';

/** Gives the output of a command that fails, and nothing for one that succeeds. */
export async function run(command, args, cwd) {
	const { status, both } = await start(command, args, { cwd }).finished;
	return status === 0 ? [] : [`Exit code ${status}: ${both}`];
}

export const nodeImport = ({ dir }) => run(process.execPath, ['use.js'], dir);

/** The first release with a `localStorage` of its own. Linux only. */
export function node25Import({ dir }) {
	const name = `node-linux-${process.arch}`;
	return run(path.join(installOnce('node-25', { [name]: '25.9.0' }), name, 'bin/node'), ['use.js'], dir);
}

export const nodeRequire = ({ dir }) => run(process.execPath, ['use.cjs'], dir);

/** Runs the command that is named after the package, as a script of the app would. */
export const command = ({ dir, name }) => run('sh', ['-c', path.join('node_modules/.bin', name)], dir);
