// The files that a manifest names, in `files` and elsewhere. Which of them are always packed depends on the manager.
import { isRecord } from '../base/json.ts';
import { normalise } from '../base/paths.ts';
import type { Manifest } from './manifest.ts';

export const textsAmong = (...values: unknown[]): string[] =>
	values.filter((value) => typeof value === 'string');

export const commandFiles = ({ bin }: Manifest): string[] =>
	textsAmong(...(isRecord(bin) ? Object.values(bin) : [bin])).map(normalise);

/** An entry of `files`. */
export interface FilesPattern {
	/** Without `!`, a leading `./` or `/`, and a trailing `/`. */
	glob: string;
	excludes: boolean;
}

export function readFilesPattern(text: string): FilesPattern {
	return { glob: text.replace(/^!*(\.?\/)?/, '').replace(/\/+$/, ''), excludes: text.startsWith('!') };
}
