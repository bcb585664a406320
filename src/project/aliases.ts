import path from 'node:path';
import { parseTsconfig } from 'get-tsconfig';
import { isFolder } from '../core/paths.ts';

/** What the project's own tools resolve and a consumer's do not: `paths` and, through `baseUrl`, `src`. */
export function tsconfigAliases(dir: string, tsconfig: string | undefined): string[] {
	const folders = isFolder(path.join(dir, 'src')) ? ['src'] : [];
	try {
		const { paths = {} } = (tsconfig && parseTsconfig(tsconfig).compilerOptions) || {};
		return [...folders, ...Object.keys(paths).filter((pattern) => pattern !== '*')];
	} catch {
		// It extends a file that was never generated. Aliases are then told by their looks, which changes only a message.
		return folders;
	}
}
