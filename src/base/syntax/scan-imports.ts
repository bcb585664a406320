import { tokTypes, tokenizer } from 'acorn';
import type { Import } from './imports.ts';

/**
 * The imports of a declaration file, from its tokens alone. TypeScript's syntax grows faster than our
 * parser, and a declaration is read for nothing else. Throws if the text cannot be cut into tokens.
 */
export function scanTypeImports(text: string): Import[] {
	const tokens = [...tokenizer(text, { ecmaVersion: 'latest', sourceType: 'module' })];
	const textAt = (index: number): string => text.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0);
	return tokens.flatMap(({ type, start }, index): Import[] => {
		if (type !== tokTypes.string) return [];
		const lead = textAt(index - 1) === '(' ? `${textAt(index - 2)}(` : textAt(index - 1);
		if (!/^(from|import\(?)$/.test(lead)) return [];
		return [{ specifier: textAt(index).slice(1, -1), offset: start, kind: 'type', names: [] }];
	});
}
