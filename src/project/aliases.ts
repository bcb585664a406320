import path from 'node:path';
import { parseTsconfig } from 'get-tsconfig';
import type { TsConfigJson } from 'get-tsconfig';
import { JsonDocument } from '../base/json.ts';
import { isFolder } from '../base/paths.ts';
import { isUtf16, readBytes } from '../base/text.ts';

/** What the project's own tools resolve and a consumer's do not: `paths` and, through `baseUrl`, `src`. */
export function tsconfigAliases(dir: string, tsconfig: string | undefined): string[] {
	const folders = isFolder(path.join(dir, 'src')) ? ['src'] : [];
	if (!tsconfig) return folders;
	try {
		// TypeScript reads UTF-16, and get-tsconfig does not.
		const config = isUtf16(readBytes(tsconfig))
			? (new JsonDocument(tsconfig, 'relaxed').value as TsConfigJson)
			: parseTsconfig(tsconfig);
		return [
			...folders,
			...Object.keys(config.compilerOptions?.paths ?? {}).filter((pattern) => pattern !== '*')
		];
	} catch {
		// It extends a file that was never generated. Aliases are then guessed from their spelling, which changes only a message.
		return folders;
	}
}
