// The imports of a source file as they are written, with the places that an edit needs.
import { isTypeScript, kindOf } from '../../../base/file-kinds.ts';
import { assetsAt, assetsInCss } from '../../../base/syntax/assets.ts';
import { importAt } from '../../../base/syntax/imports.ts';
import type { Import } from '../../../base/syntax/imports.ts';
import { commentsIn, tryParse } from '../../../base/syntax/parse.ts';
import { findAttribute, startOf, textOf, visit } from '../../../base/syntax/tree.ts';
import type { Node, Tree } from '../../../base/syntax/tree.ts';

export interface WrittenImport {
	specifier: string;
	/** Of the specifier's first character. */
	start: number;
	/** Where the keyword `type` would go for each name. Only in TypeScript. */
	keywordAt: [name: string, offset: number][];
}

/** Empty for a file that only a preprocessor can read. */
export function writtenImports(sources: { file: string; text: string }[]): WrittenImport[][] {
	return sources.map(({ file, text }) => {
		// A specifier with an escape in it is not as it is written.
		const placed = (
			{ specifier, offset }: Import,
			keywordAt: WrittenImport['keywordAt'] = []
		): WrittenImport[] => {
			const start = /['"`]/.test(text[offset] ?? '') ? offset + 1 : offset;
			return text.startsWith(specifier, start) ? [{ specifier, start, keywordAt }] : [];
		};
		if (file.endsWith('.css')) return assetsInCss(text).flatMap((asset) => placed(asset));
		const tree = kindOf(file) && tryParse(file, text);
		if (!tree) return [];

		const isTyped = isTypeScript(file) || hasTypedScript(tree);
		const found = isTyped ? [] : importsInJsDoc(tree, text);
		visit(tree, (node, path) => {
			const imported = importAt(node, path);
			if (imported) found.push(...placed(imported, isTyped ? keywordPlaces(node, imported, text) : []));
			found.push(...assetsAt(node).flatMap((asset) => placed(asset)));
		});
		return found;
	});
}

const hasTypedScript = (tree: Tree): boolean =>
	tree.type === 'Root' &&
	[tree.module, tree.instance].some(
		(script) => script && /^(ts|typescript)$/.test(textOf(findAttribute(script, 'lang')) ?? '')
	);

function keywordPlaces(node: Node, { names }: Import, text: string): WrittenImport['keywordAt'] {
	if (node.type !== 'ImportDeclaration' && node.type !== 'ExportNamedDeclaration') return [];
	const named = names.filter(
		// A name that is exported again further down would need the keyword there too.
		({ name, exportedAs }) =>
			!/^(default|\*)$/.test(name) && !(exportedAs && node.type === 'ImportDeclaration')
	);
	// For a name on its own, the keyword goes before the braces, so that no empty import is left to run.
	const brace = /^(import|export)\s+(?=\{)/.exec(text.slice(startOf(node), named[0]?.offset));
	const whole = node.specifiers.length === 1 && brace ? startOf(node) + brace[0].length : undefined;
	return named.map(({ name, offset }) => [name, whole ?? offset]);
}

/** In JavaScript, the declarations get their imports from these. */
function importsInJsDoc(tree: Tree, text: string): WrittenImport[] {
	const pattern = /(?:\bimport\(\s*|@import\s[^'"]*?\bfrom\s*)['"]([^'"\\\n]+)(?=['"])/g;
	return commentsIn(tree, text)
		.filter(({ start }) => text.startsWith('/**', start))
		.flatMap(({ start, end }) =>
			[...text.slice(start, end).matchAll(pattern)].map(({ 0: all, 1: specifier, index }) => ({
				specifier: specifier!,
				start: start + index + all.length - specifier!.length,
				keywordAt: []
			}))
		);
}
