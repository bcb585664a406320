import os from 'node:os';
import path from 'node:path';
import { parse as parseIni } from 'ini';
import { findUp, isFile } from '../base/paths.ts';
import type { Command } from '../base/process/run.ts';
import { readText } from '../base/text.ts';
import { findPlugAndPlay } from '../project/installed.ts';
import type { Workspace } from '../project/monorepo.ts';
import type { Project } from '../project/project.ts';

/** A script's line, for the shell that the project's package manager would give it to. */
export function shellCommand(project: Project, line: string, workspace: Workspace | undefined): Command {
	const { dir, manager, env } = project;
	const isWindows = process.platform === 'win32';
	// On Windows a package manager is a batch file, which only the system's shell can start.
	const through = (program: string): Command =>
		isWindows ? `${program} exec ${JSON.stringify(line)}` : [program, 'exec', line];

	// Plug'n'Play has no .bin folder, so only Yarn can put the tools on the path.
	if (findPlugAndPlay(dir) || (manager === 'yarn' && isOnPath('yarn', env))) return through('yarn');
	if (manager === 'bun') {
		const bunfig = findUp(['bunfig.toml'], dir, workspace?.dir ?? dir);
		const wantsOwn =
			isWindows || (bunfig !== undefined && /^\s*(run\.)?shell\s*=\s*["']bun["']/m.test(readText(bunfig)));
		if (wantsOwn && isOnPath('bun', env)) return through('bun');
		return isOnPath('bash', env) && !isWindows ? ['bash', '-c', line] : line;
	}
	const shell = configuredShell(project, workspace);
	return shell && !/(^|[\\/])cmd(\.exe)?$/i.test(shell) ? [shell, '-c', line] : line;
}

/** `script-shell`, from the nearest place that npm or pnpm would read. */
function configuredShell(
	{ dir, manager, env }: Project,
	workspace: Workspace | undefined
): string | undefined {
	const inFiles = [workspace?.dir ?? dir, os.homedir()]
		.map((folder) => path.join(folder, '.npmrc'))
		.filter(isFile)
		.map((file): unknown => parseIni(readText(file))['script-shell']);
	return [
		env.npm_config_script_shell,
		env.NPM_CONFIG_SCRIPT_SHELL,
		manager === 'pnpm' && workspace?.scriptShell,
		...inFiles
	].find((value): value is string => typeof value === 'string' && value !== '');
}

function isOnPath(program: string, env: NodeJS.ProcessEnv): boolean {
	return (env.PATH ?? env.Path ?? '')
		.split(path.delimiter)
		.some((folder) => ['', '.cmd', '.exe'].some((ending) => isFile(path.join(folder, program + ending))));
}
