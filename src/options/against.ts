/** The release whose public API must be kept. */
export type Against =
	{ kind: 'tarball'; file: string } | { kind: 'npm'; spec: string } | { kind: 'base' } | { kind: 'none' };

/** Without flags, which a JSON schema cannot hold. */
export const againstPattern = /^(base|none|npm:\S+|.+\.[tT][gG][zZ])$/;

/** Only the keywords lose their case: a path and a tag need theirs. */
export const withPlainKeyword = (typed: string): string =>
	typed.replace(/^(base$|none$|npm:\s*)/i, (keyword) => keyword.toLowerCase().trim());

/** Takes a value that the schema has admitted. */
export function parseAgainst(value: string): Against {
	if (value === 'base' || value === 'none') return { kind: value };
	return value.startsWith('npm:')
		? { kind: 'npm', spec: value.slice('npm:'.length) }
		: { kind: 'tarball', file: value };
}
