import fs from 'node:fs';
import path from 'node:path';
import { closure } from '../base/lists.ts';
import { isFile } from '../base/paths.ts';
import { readText } from '../base/text.ts';

/** The build's configs and the files that they import. Patterns will do here, since a mistaken match only costs a rebuild. */
export function configFilesOf(dir: string): string[] {
	const configs = fs
		.readdirSync(dir)
		.filter((name) => /^(svelte|vite|postcss|tailwind|mdsvex)\.config\./.test(name))
		.map((name) => path.join(dir, name));
	const importsOf = (file: string): string[] =>
		[...readText(file).matchAll(/(?:from|import|require)\s*\(?\s*['"](\.[^'"]*)['"]/g)]
			.map(([, specifier]) => path.resolve(path.dirname(file), specifier!))
			.flatMap(
				(target) =>
					[
						target,
						target.replace(/js$/, 'ts'),
						...['.js', '.ts', '/index.js', '/index.ts'].map((ending) => target + ending)
					].find(isFile) ?? []
			);
	return [...closure(configs.filter(isFile), importsOf)];
}
