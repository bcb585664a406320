import type TypeScript from 'typescript';
import { reExportsUnknown } from '../typescript/compiler.ts';
import type { DeclaredName, TypeCheck } from './evidence.ts';
import type { ConsumerProgram } from './program.ts';

/** The values that an entry's declarations let a consumer import. */
export function declaredValues(consumer: ConsumerProgram, root: string): DeclaredName[] {
	const { ts, checker } = consumer;
	const module = consumer.moduleOf(root);
	if (!module || module.exports?.has(ts.InternalSymbolName.ExportEquals)) return [];
	const namespace = checker.getTypeOfSymbol(module);
	return checker.getExportsOfModule(module).flatMap((symbol) => {
		// The module's type leaves out what is exported with `type`.
		if (!checker.getPropertyOfType(namespace, symbol.name) || !isMeantAsValue(consumer, symbol)) return [];
		return [placeOf(consumer, symbol) ?? { name: symbol.name, file: root }];
	});
}

/** All that each hand-written entry exports. One that may have any name is left out. */
export function declaredNames(consumer: ConsumerProgram): TypeCheck['names'] {
	const { ts, checker } = consumer;
	const lists = consumer.view.writtenRoots.flatMap((root): [string, string[]][] => {
		const module = consumer.moduleOf(root);
		const file = module?.declarations?.find(ts.isSourceFile);
		if (
			!module ||
			!file ||
			module.exports?.has(ts.InternalSymbolName.ExportEquals) ||
			reExportsUnknown(ts, checker, file)
		)
			return [];
		return [[root, checker.getExportsOfModule(module).map(({ name }) => name)]];
	});
	return Object.fromEntries(lists);
}

function isMeantAsValue({ ts, checker }: ConsumerProgram, symbol: TypeScript.Symbol): boolean {
	const isAlias = Boolean(symbol.flags & ts.SymbolFlags.Alias);
	const target = isAlias ? checker.getAliasedSymbol(symbol) : symbol;
	const declaration = target.valueDeclaration;
	if (!declaration || target.flags & ts.SymbolFlags.ConstEnum) return false;
	// A unique symbol serves as a brand, and a namespace may hold only types.
	if (ts.isVariableDeclaration(declaration) && declaration.type && ts.isTypeOperatorNode(declaration.type))
		if (declaration.type.operator === ts.SyntaxKind.UniqueKeyword) return false;
	if (ts.isSourceFile(declaration)) return checker.getTypeOfSymbol(target).getProperties().length > 0;
	// A declaration file without `export {}` exports its private helpers too.
	return (
		isAlias ||
		ts.isExportAssignment(declaration) ||
		Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export)
	);
}

/** Undefined where it is declared outside the package. */
export function placeOf(consumer: ConsumerProgram, symbol: TypeScript.Symbol): DeclaredName | undefined {
	const [declaration] = symbol.declarations ?? [];
	const file = declaration && consumer.nameOf(declaration.getSourceFile().fileName);
	if (!declaration || !file) return undefined;
	const offset = (consumer.ts.getNameOfDeclaration(declaration) ?? declaration).getStart();
	return { name: symbol.name, file, offset };
}
