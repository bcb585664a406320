import path from 'node:path';
import { isFile } from '../paths.ts';

const commands = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome.exe'];

/** The Chrome or Chromium that is on the machine. `CHROME_PATH` names it, or with `none`, says that there is none. */
export function findBrowser(env: NodeJS.ProcessEnv = process.env): string | undefined {
	if (env.CHROME_PATH) return isFile(env.CHROME_PATH) ? env.CHROME_PATH : undefined;
	const folders = (env.PATH ?? '').split(path.delimiter).filter(Boolean);
	return [
		env.CHROME_BIN ?? '',
		...commands.flatMap((command) => folders.map((folder) => path.join(folder, command))),
		'/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
		'/Applications/Chromium.app/Contents/MacOS/Chromium',
		...[env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((folder) =>
			folder ? path.join(folder, 'Google/Chrome/Application/chrome.exe') : []
		)
	].find(isFile);
}
