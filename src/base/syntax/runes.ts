import { isCaught } from './imports.ts';
import { findBinding, isFunction } from './scope.ts';
import { bare, dottedName } from './tree.ts';
import type { Node, Path } from './tree.ts';

const runes = /^\$(state|derived|effect|props|bindable|inspect|host)(\.\w+)?$/;

/** The rune that a node calls, such as `$state.raw`. */
export function runeOf(wrapped: Node | null | undefined, path: Path): string | undefined {
	const node = wrapped && bare(wrapped);
	const name = node?.type === 'CallExpression' ? dottedName(node.callee) : undefined;
	const stem = name && runes.exec(name)?.[1];
	if (!stem || findBinding(`$${stem}`, path)) return undefined;
	return path[0]?.type === 'Root' && isStore(stem, path) ? undefined : name;
}

/** In a component, `$state` reads the store `state` if there is one, unless `state` itself comes from a rune. */
function isStore(name: string, path: Path): boolean {
	const binding = findBinding(name, path.slice(0, 1));
	if (binding?.statement?.type === 'ImportDeclaration')
		return binding.statement.source.value !== 'svelte/store';
	const init =
		binding?.node.type === 'VariableDeclarator' && binding.node.init ? bare(binding.node.init) : undefined;
	return (
		binding !== undefined && !(init?.type === 'CallExpression' && runes.test(dottedName(init.callee) ?? ''))
	);
}

/** Whether a module copes with a rune that was never compiled, as under Svelte 4, where the call merely throws. */
export function hasFallback(rune: Node, path: Path): boolean {
	const withinFunction = path.slice(path.findLastIndex(isFunction) + 1);
	return path[0]?.type === 'Program' && isCaught(rune, withinFunction);
}
