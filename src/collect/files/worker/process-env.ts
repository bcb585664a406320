import { conditionsOf } from '../../../base/syntax/guards.ts';
import { isCaught } from '../../../base/syntax/imports.ts';
import { findBinding } from '../../../base/syntax/scope.ts';
import { bare, dottedName, keyOf, nameOf, visit } from '../../../base/syntax/tree.ts';
import type { Node, Path } from '../../../base/syntax/tree.ts';

/** The key that an unguarded `process.env` is asked for, or an empty string if it is not a plain one. */
export function processEnvKeyAt(node: Node, path: Path): string | undefined {
	if (node.type !== 'MemberExpression' || nameOf(bare(node.object)) !== 'process' || keyOf(node) !== 'env')
		return undefined;
	if (findBinding('process', path) || isCaught(node, path) || isGuarded(node, path)) return undefined;
	const parent = path.at(-1);
	return (parent?.type === 'MemberExpression' && parent.object === node && keyOf(parent)) || '';
}

/** Each level is asked alone, since a guard counts whatever else stands between it and the read. */
function isGuarded(node: Node, path: Path): boolean {
	return path.some((_outer, depth) =>
		conditionsOf(path[depth + 1] ?? node, path.slice(0, depth + 1), depth)?.some((condition) =>
			asksWhereItRuns(condition.test, condition.path)
		)
	);
}

const aboutPlatform =
	/^(process|window|document|building)$|browser|server|client$|ssr|^(is|in|on)_?node|process$/i;

function asksWhereItRuns(test: Node, path: Path, followsNames = true): boolean {
	let asks = false;
	visit(test, (node, inner) => {
		// Reading a key is no guard: it throws itself.
		if (asks || inner.some((outer) => dottedName(outer)?.startsWith('process.env'))) return;
		const name = nameOf(node);
		if (!name) return;
		const declared = followsNames ? findBinding(name, path)?.node : undefined;
		const value =
			declared?.type === 'VariableDeclarator'
				? declared.init
				: declared?.type === 'FunctionDeclaration' && declared.body;
		asks = aboutPlatform.test(name) || Boolean(value && asksWhereItRuns(value, path, false));
	});
	return asks;
}
