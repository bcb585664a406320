import path from 'node:path';
import { isFile } from '../base/paths.ts';

/** The release whose public API must be kept. */
export type Against =
	{ kind: 'tarball'; file: string } | { kind: 'npm'; spec: string } | { kind: 'base' } | { kind: 'none' };

/** A version or a usual tag needs no `npm:`. Any other word is more likely a typo or a branch. */
const bareRelease = String.raw`latest|next|alpha|beta|rc|canary|v?\d+\.\d+\.\d+(?:[-+][\w.+-]+)?`;

/** Without flags, which a JSON schema cannot hold. */
export const againstPattern = new RegExp(String.raw`^(base|none|npm:\S+|.+\.[tT][gG][zZ]|${bareRelease})$`);

/** Only the keywords lose their case: a path and a tag need theirs. */
export const withPlainKeyword = (typed: string): string =>
	typed.replace(/^(base$|none$|npm:\s*)/i, (keyword) => keyword.toLowerCase().trim());

/** Takes a value that the schema has accepted. A file is looked for in `dir`. */
export function parseAgainst(value: string, dir: string): Against {
	if (value === 'base' || value === 'none') return { kind: value };
	if (value.startsWith('npm:')) return { kind: 'npm', spec: value.slice('npm:'.length) };
	const isPath = /\.tgz$/i.test(value) || path.isAbsolute(value) || isFile(path.join(dir, value));
	return isPath ? { kind: 'tarball', file: value } : { kind: 'npm', spec: value };
}
