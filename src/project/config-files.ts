import fs from 'node:fs';
import path from 'node:path';
import { closure } from '../base/lists.ts';
import { isFile } from '../base/paths.ts';
import { candidatePaths, typeScriptSourcesOf } from '../base/resolve.ts';
import { specifiersIn } from '../base/syntax/specifiers.ts';
import { readText } from '../base/text.ts';

/** The `<tool>.config.*` file in `dir`, with the first of the extensions that exists. */
export const findConfig = (dir: string, tool: string, extensions: string[]): string | undefined =>
	extensions.map((extension) => path.join(dir, `${tool}.config.${extension}`)).find(isFile);

/** The build's configs and the files that they import. A false match only costs a rebuild. */
export function configFilesOf(dir: string): string[] {
	const configs = fs
		.readdirSync(dir)
		.filter((name) => /^(svelte|vite|postcss|tailwind|mdsvex)\.config\./.test(name))
		.map((name) => path.join(dir, name));
	const importsOf = (file: string): string[] =>
		specifiersIn(readText(file))
			.filter((specifier) => specifier.startsWith('.'))
			.flatMap((specifier) => {
				const wanted = path.resolve(path.dirname(file), specifier);
				const found = [...candidatePaths(wanted, 'source'), ...typeScriptSourcesOf(wanted)].find(isFile);
				return found ? path.resolve(found) : [];
			});
	return [...closure(configs.filter(isFile), importsOf)];
}

/** Whether a config, or a file that it imports, could read files or run git by itself. */
export const configReadsFiles = (dir: string): boolean =>
	configFilesOf(dir).some((file) =>
		/['"](node:)?(fs|fs\/promises|child_process|fs-extra|execa|tinyexec|simple-git)['"]|\.md\?raw/.test(
			readText(file)
		)
	);
