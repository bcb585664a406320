// Files that a bundler takes in although no `import` names them.
import parseValue from 'postcss-value-parser';
import type { Import } from './imports.ts';
import { dottedName, findAttribute, nameOf, startOf, stringOf } from './tree.ts';
import type { Node } from './tree.ts';

/** Any other URL may be meant for the page, a package or a folder. */
const namesOwnFile = (url: string): boolean => /^\.\.?\/[^?#*%\\]*[^/.]\.\w+($|[?#])/.test(url);

const assetAt = (specifier: string, offset: number): Import[] =>
	namesOwnFile(specifier) ? [{ specifier, offset, kind: 'url', names: [] }] : [];

/** `new URL('./a.png', import.meta.url)`, and what a component's styles refer to. */
export function assetsAt(node: Node): Import[] {
	if (node.type === 'StyleSheet' && !findAttribute(node, 'lang'))
		return assetsInCss(node.content.styles, node.content.start);
	if (node.type !== 'NewExpression' || nameOf(node.callee) !== 'URL') return [];
	const [url, base] = node.arguments;
	return url && base && dottedName(base) === 'import.meta.url'
		? assetAt(stringOf(url) ?? '', startOf(url))
		: [];
}

/** The package's own files among what styles refer to. */
export function assetsInCss(css: string, start = 0): Import[] {
	return css.includes('./')
		? referencesInCss(css, start).filter(({ specifier }) => namesOwnFile(specifier))
		: [];
}

/** Every `@import` and `url()`. `start` is where `css` stands in its file. */
export function referencesInCss(css: string, start: number): Import[] {
	const found: Import[] = [];
	let isImport = false;
	parseValue(css).walk((token) => {
		if (token.type === 'space' || token.type === 'comment') return;
		const isUrl = token.type === 'function' && /(^|\W)url$/i.test(token.value);
		const target = isUrl ? token.nodes[0] : isImport && token.type === 'string' && token;
		if (target)
			found.push({
				specifier: target.value,
				offset: start + target.sourceIndex,
				kind: isImport ? 'css' : 'url',
				names: []
			});
		isImport = token.type === 'word' && /@import$/i.test(token.value);
	});
	return found;
}
