// A declaration does not show the type of a private member, nor whether the literals of a union widen. Other files may infer from both.
import path from 'node:path';
import type TypeScript from 'typescript';
import { closure } from '../../base/lists.ts';

type Compiler = typeof TypeScript;

const anyOf = (names: Iterable<string>): string =>
	`(?:${[...names].map((name) => name.replace(/\W/g, '\\$&')).join('|')})(?![\\w$])`;

/** The sources that may use what the declaration of `source` does not show. By name, since one too many only costs time. */
export function usersOfHiddenTypes(
	ts: Compiler,
	source: string,
	declaration: string,
	sources: Map<string, string>
): string[] {
	const { members, widening } = hiddenTypesIn(ts, declaration);
	// A default export has whatever name its importers give it.
	if (widening.length > 0 && /^export default\b/m.test(declaration))
		widening.push(path.posix.basename(source).split('.')[0]!);
	const renamingsOf = (name: string): string[] => {
		const pattern = new RegExp(`${anyOf([name])}\\s+as\\s+(?!const\\b)([\\w$]+)`, 'g');
		return [...sources.values()].flatMap((text) => [...text.matchAll(pattern)].map(([, other]) => other!));
	};
	const uses = [
		...(members.length > 0 ? [`(?:(?<!\\bthis)\\.|['"\`])${anyOf(members)}`] : []),
		...(widening.length > 0 ? [`(?<![\\w$])${anyOf(closure(widening, renamingsOf))}`] : [])
	];
	if (uses.length === 0) return [];
	const pattern = new RegExp(uses.join('|'));
	return [...sources].filter(([, text]) => pattern.test(text)).map(([file]) => file);
}

function hiddenTypesIn(ts: Compiler, declaration: string): { members: string[]; widening: string[] } {
	const members: string[] = [];
	const widening: string[] = [];
	const has = (node: TypeScript.Node, modifier: TypeScript.ModifierFlags): boolean =>
		Boolean(ts.getCombinedModifierFlags(node as TypeScript.Declaration) & modifier);
	const isLiteral = (node: TypeScript.Node): boolean =>
		(ts.isLiteralTypeNode(node) && node.literal.kind !== ts.SyntaxKind.NullKeyword) ||
		(ts.isTypeReferenceNode(node) && ts.isQualifiedName(node.typeName)) ||
		ts.isImportTypeNode(node);

	/** `mayWiden` is true within a result, a constant or a read-only member. */
	const visit = (node: TypeScript.Node, parentName: string, mayWiden: boolean): void => {
		// Nothing in these is inferred.
		if (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isParameter(node)) return;
		const name = (node as { name?: Partial<TypeScript.Identifier> }).name?.text ?? parentName;
		if (has(node, ts.ModifierFlags.Private)) members.push(name);
		if (mayWiden && ts.isUnionTypeNode(node) && node.types.some(isLiteral)) widening.push(name);
		const inside =
			ts.isPropertySignature(node) || ts.isPropertyDeclaration(node)
				? has(node, ts.ModifierFlags.Readonly)
				: mayWiden || ts.isFunctionLike(node) || ts.isVariableDeclaration(node);
		node.forEachChild((child) => visit(child, name, inside));
	};
	visit(ts.createSourceFile('file.d.ts', declaration, ts.ScriptTarget.Latest, true), 'default', false);
	return { members, widening };
}
