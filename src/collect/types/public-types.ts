import type TypeScript from 'typescript';
import type { ConsumerProgram } from './program.ts';

interface Limits {
	mayEnter?: (file: string) => boolean;
	/** Whether to leave out a node, with all that only it mentions. */
	skips?: (node: TypeScript.Node) => boolean;
}

/**
 * Tells whether a node is part of what the entry points export, or of a type that those mention.
 * An error anywhere else in a declaration file reaches no consumer.
 */
export function publicTypesOf(
	consumer: ConsumerProgram,
	{ mayEnter = () => true, skips = () => false }: Limits = {}
): (node: TypeScript.Node) => boolean {
	const { ts, checker, view } = consumer;
	const symbols = new Set<TypeScript.Symbol>();
	const reached = new Set<TypeScript.Node>();
	const skipped = new Set<TypeScript.Node>();
	const add = (symbol?: TypeScript.Symbol): void => void (symbol && symbols.add(symbol));
	const isEntered = (node: TypeScript.Node): boolean => {
		const file = consumer.nameOf(node.getSourceFile().fileName);
		return file !== undefined && mayEnter(file);
	};
	const statementOf = (node: TypeScript.Node): TypeScript.Node =>
		ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent)) ?? node;

	// The packager repeats the props in `$set`, which a component of Svelte 5 does not have.
	const isLeftover = (node: TypeScript.Node): boolean =>
		ts.isMethodSignature(node) &&
		node.name.getText() === '$set' &&
		node.getSourceFile().fileName.endsWith('.svelte.d.ts');

	const addMentioned = (node: TypeScript.Node): void => {
		if (isLeftover(node) || skips(node)) return void skipped.add(node);
		if (ts.isIdentifier(node)) add(checker.getSymbolAtLocation(node));
		else if (ts.isImportTypeNode(node) && !node.qualifier && ts.isLiteralTypeNode(node.argument))
			add(checker.getSymbolAtLocation(node.argument.literal));
		node.forEachChild(addMentioned);
	};
	const reach = (statement: TypeScript.Node): void => {
		if (reached.has(statement)) return;
		reached.add(statement);
		// Each name in these is followed by itself.
		if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) addMentioned(statement);
	};

	for (const root of view.roots) add(consumer.moduleOf(root));
	for (const statement of consumer.ownDeclarations().flatMap(({ statements }) => [...statements])) {
		const reExportsAll = ts.isExportDeclaration(statement) && !statement.exportClause;
		const augments =
			ts.isModuleDeclaration(statement) &&
			(ts.isStringLiteral(statement.name) || statement.flags & ts.NodeFlags.GlobalAugmentation);
		const file = consumer.nameOf(statement.getSourceFile().fileName)!;
		if (isEntered(statement) && (augments || (reExportsAll && view.roots.includes(file)))) reach(statement);
	}
	for (const symbol of symbols) {
		const declarations = symbol.declarations?.filter(isEntered) ?? [];
		if (declarations.length > 0 && symbol.flags & ts.SymbolFlags.Alias)
			add(checker.getImmediateAliasedSymbol(symbol));
		for (const declaration of declarations) {
			if (!ts.isSourceFile(declaration)) {
				reach(statementOf(declaration));
				reached.add(declaration);
				continue;
			}
			checker.getExportsOfModule(symbol).forEach(add);
			for (const statement of declaration.statements.filter(ts.isExportDeclaration)) {
				if (statement.exportClause || !statement.moduleSpecifier) continue;
				reach(statement);
				add(checker.getSymbolAtLocation(statement.moduleSpecifier));
			}
		}
	}
	return (node) =>
		!ts.findAncestor(node, (each) => skipped.has(each)) &&
		reached.has(ts.findAncestor(node, ts.isImportOrExportSpecifier) ?? statementOf(node));
}
