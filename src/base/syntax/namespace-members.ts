import { isUnconditional } from './guards.ts';
import { findBinding, isFunction, isValueReference } from './scope.ts';
import { isDereferenced, keyOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

/** What code does with `import * as x` from Svelte or Kit. */
type NamespaceUse =
	/** It throws if the member is absent. */
	| { kind: 'need'; specifier: string; name: string; inFunction: boolean }
	/** It may be asking what this release has. */
	| { kind: 'probe' };

/** `names` are the file's namespace imports, which spares most identifiers a search of their scopes. */
export function namespaceUseAt(node: Node, path: Path, names: ReadonlySet<string>): NamespaceUse | undefined {
	if (node.type !== 'Identifier' || !names.has(node.name)) return undefined;
	const member = path.at(-1)!;
	if (member.type === 'ImportNamespaceSpecifier' || !isValueReference(node, path)) return undefined;
	const statement = findBinding(node.name, path)?.statement;
	if (statement?.type !== 'ImportDeclaration') return undefined;

	const name = member.type === 'MemberExpression' && member.object === node ? keyOf(member) : undefined;
	if (name === undefined || !throwsIfAbsent(member, path.at(-2)!)) return { kind: 'probe' };
	if (!isUnconditional(node, path)) return undefined;
	const specifier = String(statement.source.value);
	return { kind: 'need', specifier, name, inFunction: path.some(isFunction) };
}

const throwsIfAbsent = (member: Node, user: Node): boolean =>
	isDereferenced(member, user) ||
	(user.type === 'NewExpression' && user.callee === member) ||
	('superClass' in user && user.superClass === member);

/** The local name that an import gives to the whole of one of Svelte's or Kit's modules. */
export function frameworkNamespaceAt(node: Node): string | undefined {
	if (node.type !== 'ImportDeclaration' || !/^(svelte($|\/)|\$app\/)/.test(String(node.source.value)))
		return undefined;
	return node.specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier')?.local.name;
}
