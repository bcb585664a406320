import { declarationsIn } from './scope.ts';
import { isTypeOnly, nameOf } from './tree.ts';
import type { Node, Tree } from './tree.ts';

/** The values that a file exports by name, without those of `export *`. Undefined where it may be CommonJS. */
export function exportedNames(tree: Tree): string[] | undefined {
	if (tree.type === 'Root') return ['default', ...(tree.module?.content.body ?? []).flatMap(namesExportedBy)];
	const isModule = tree.body.some(({ type }) => /^(Import|Export)/.test(type));
	return isModule ? tree.body.flatMap(namesExportedBy) : undefined;
}

function namesExportedBy(statement: Node): string[] {
	if (isTypeOnly(statement)) return [];
	switch (statement.type) {
		case 'ExportDefaultDeclaration':
			return ['default'];
		case 'ExportAllDeclaration':
			return statement.exported ? [nameOf(statement.exported)!] : [];
		case 'ExportNamedDeclaration':
			return [
				...declarationsIn(statement).map(([name]) => name),
				...statement.specifiers.filter((each) => !isTypeOnly(each)).map(({ exported }) => nameOf(exported)!)
			];
		default:
			return [];
	}
}
