import { bare, stringOf } from './tree.ts';
import type { Node } from './tree.ts';

/** For a relative `import()` with a variable in its path: that path, with `*` for each part that is computed. */
export function computedImportAt(node: Node): string | undefined {
	if (node.type !== 'ImportExpression' || stringOf(node.source) !== undefined) return undefined;
	const pattern = patternOf(node.source);
	return /^\.\.?\/.*\*/.test(pattern) ? pattern.replace(/\*+/g, '*') : undefined;
}

function patternOf(wrapped: Node): string {
	const node = bare(wrapped);
	if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join('*');
	if (node.type === 'BinaryExpression' && node.operator === '+')
		return patternOf(node.left) + patternOf(node.right);
	return stringOf(node) ?? '*';
}
