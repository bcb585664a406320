import os from 'node:os';
import path from 'node:path';
import { parse as parseIni } from 'ini';
import { findUp, isFile } from '../base/paths.ts';
import { bundleFile } from '../base/process/bundle.ts';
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
		isWindows ? `${program} exec ${quoteForCmd(line)}` : [program, 'exec', line];

	// Plug'n'Play has no .bin folder, so only Yarn can put the tools on the path.
	if (findPlugAndPlay(dir) || (manager === 'yarn' && isOnPath('yarn', env))) return through('yarn');
	if (manager === 'bun') {
		const bunfig = findUp(['bunfig.toml'], dir, workspace?.dir ?? dir);
		const wantsOwn =
			isWindows || (bunfig !== undefined && /^\s*(run\.)?shell\s*=\s*["']bun["']/m.test(readText(bunfig)));
		if (wantsOwn && isOnPath('bun', env)) return through('bun');
		return isOnPath('bash', env) && !isWindows ? ['bash', '-c', line] : line;
	}
	const ofPnpm = manager === 'pnpm' ? workspace : undefined;
	const emulates = settingOf('shell-emulator', ofPnpm?.shellEmulator, project, workspace);
	if (manager === 'pnpm' && emulates === 'true')
		return [process.execPath, bundleFile('shell-emulator.js'), line];
	const shell = settingOf('script-shell', ofPnpm?.scriptShell, project, workspace);
	return shell && !/(^|[\\/])cmd(\.exe)?$/i.test(shell) ? [shell, '-c', line] : line;
}

/** One argument. A doubled quote keeps cmd.exe inside the quotes, and a backslash escapes only before a quote. */
const quoteForCmd = (text: string): string =>
	`"${text.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`;

/** From the nearest place that npm or pnpm would read. `inWorkspaceFile` is its value in pnpm-workspace.yaml. */
function settingOf(
	name: string,
	inWorkspaceFile: unknown,
	{ dir, manager, env }: Project,
	workspace: Workspace | undefined
): string | undefined {
	const variables = (manager === 'pnpm' ? ['pnpm', 'npm'] : ['npm'])
		.map((prefix) => `${prefix}_config_${name.replaceAll('-', '_')}`)
		.flatMap((variable) => [env[variable], env[variable.toUpperCase()]]);
	const inFiles = [workspace?.dir ?? dir, os.homedir()]
		.map((folder) => path.join(folder, '.npmrc'))
		.filter(isFile)
		.map((file): unknown => parseIni(readText(file))[name]);
	return [...variables, inWorkspaceFile, ...inFiles]
		.map((value) => (typeof value === 'string' || typeof value === 'boolean' ? String(value) : ''))
		.find(Boolean);
}

function isOnPath(program: string, env: NodeJS.ProcessEnv): boolean {
	return (env.PATH ?? env.Path ?? '')
		.split(path.delimiter)
		.some((folder) => ['', '.cmd', '.exe'].some((ending) => isFile(path.join(folder, program + ending))));
}
