import path from 'node:path';
import { isFile } from '../paths.ts';

const commands = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome.exe'];
const onMacOs = ['Google Chrome', 'Chromium'].map(
	(name) => `Applications/${name}.app/Contents/MacOS/${name}`
);
const onWindows = ['Google/Chrome', 'Chromium'].map((name) => `${name}/Application/chrome.exe`);

const within = (folders: (string | undefined)[], files: string[]): string[] =>
	files.flatMap((file) => folders.flatMap((folder) => (folder ? path.join(folder, file) : [])));

/** The Chrome or Chromium that is on the machine. `CHROME_PATH` names it, or with `none`, says that there is none. */
export function findBrowser(env: NodeJS.ProcessEnv = process.env): string | undefined {
	if (env.CHROME_PATH) return isFile(env.CHROME_PATH) ? env.CHROME_PATH : undefined;
	return [
		env.CHROME_BIN ?? '',
		...within((env.PATH ?? '').split(path.delimiter), commands),
		...within(['/', env.HOME], onMacOs),
		...within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], onWindows)
	].find(isFile);
}
