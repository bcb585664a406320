import path from 'node:path';
import type TypeScript from 'typescript';
import { groupBy } from '../../../base/lists.ts';
import { isUnder, toPosix } from '../../../base/paths.ts';
import { shorten } from '../../../base/words.ts';
import { consumerOptions, loadCompiler, sharingHost } from '../../typescript/compiler.ts';
import type { Compiler, Tools } from '../../typescript/compiler.ts';
import { hasUnstableName, isMarkedUnstable } from '../difference.ts';
import type { Role, PackedLocation, Step } from '../difference.ts';

export type Side = 'was' | 'is';

/** What TypeScript is shown of a release: its manifest and declarations, by their paths in it. */
export type Declarations = Record<string, string>;

export interface TypedComparison extends Tools {
	files: Record<Side, Declarations>;
	/** The entries that have declarations in both. */
	entries: { step: Step; was: string; is: string }[];
}

/** Two releases in one program, so that their types can be compared. Both get the installed dependencies. */
export class Releases {
	readonly ts: Compiler;
	readonly program: TypeScript.Program;
	readonly checker: TypeScript.TypeChecker;
	/** The props that a component of the earlier release writes to. */
	readonly writtenPropsOf: (component: string | undefined) => string[];
	private readonly home: string;
	private readonly files = new Map<string, { file: string; text: string }>();

	constructor(comparison: TypedComparison, writtenPropsOf: Releases['writtenPropsOf']) {
		this.writtenPropsOf = writtenPropsOf;
		const ts = (this.ts = loadCompiler(comparison));
		this.home = comparison.home;
		const sides: Side[] = ['was', 'is'];
		for (const side of sides)
			for (const [file, text] of Object.entries(comparison.files[side]))
				this.files.set(this.pathOf(side, file), { file, text });

		const disk = sharingHost(ts);
		const folders = sides.map((side) => this.pathOf(side, '.'));
		const host: TypeScript.CompilerHost = {
			...disk,
			getCurrentDirectory: () => this.home,
			fileExists: (file) => this.files.has(file) || disk.fileExists(file),
			directoryExists: (dir) =>
				folders.some((folder) => isUnder(dir, folder))
					? !dir.includes('/node_modules', this.home.length)
					: ts.sys.directoryExists(dir),
			readFile: (file) => this.files.get(file)?.text ?? disk.readFile(file),
			getSourceFile: (file, options, ...rest) => {
				const own = this.files.get(file);
				return own
					? ts.createSourceFile(file, own.text, options, true)
					: disk.getSourceFile(file, options, ...rest);
			}
		};
		const roots = comparison.entries.flatMap((entry) => sides.map((side) => this.pathOf(side, entry[side])));
		this.program = ts.createProgram(roots, { ...consumerOptions(ts), types: ['svelte'] }, host);
		this.checker = this.program.getTypeChecker();
	}

	/** Nothing is on disk there. From a folder of the package, its dependencies are found. */
	private pathOf(side: Side, file: string): string {
		return toPosix(path.join(this.home, `.svelte-gate-${side}`, file));
	}

	moduleOf(side: Side, file: string): TypeScript.Symbol | undefined {
		const source = this.program.getSourceFile(this.pathOf(side, file));
		return source && this.checker.getSymbolAtLocation(source);
	}

	/** The packed file that holds a node. Undefined for a dependency's. */
	fileOf(node: TypeScript.Node): string | undefined {
		return this.files.get(node.getSourceFile().fileName)?.file;
	}

	isOwn(symbol: TypeScript.Symbol | undefined): boolean {
		return symbol?.declarations?.some((each) => this.fileOf(each)) ?? false;
	}

	/** Whether two classes are one under another name: neither release has a class of the other's. */
	isRenamed(was: TypeScript.Symbol, is: TypeScript.Symbol): boolean {
		const declares = (side: Side, { name }: TypeScript.Symbol): boolean =>
			[...this.files].some(
				([place, { text }]) =>
					isUnder(place, this.pathOf(side, '.')) &&
					[' ', '<'].some((next) => text.includes(`class ${name}${next}`))
			);
		return this.isOwn(was) && this.isOwn(is) && !declares('is', was) && !declares('was', is);
	}

	resolved(symbol: TypeScript.Symbol): TypeScript.Symbol {
		return symbol.flags & this.ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
	}

	nameUsedBy(node: TypeScript.Node): TypeScript.Node | undefined {
		const { ts } = this;
		if (ts.isTypeReferenceNode(node)) return node.typeName;
		if (ts.isTypeQueryNode(node)) return node.exprName;
		if (ts.isExpressionWithTypeArguments(node) || ts.isComputedPropertyName(node)) return node.expression;
		if (ts.isExportSpecifier(node)) return node.name;
		if (!ts.isImportTypeNode(node)) return undefined;
		return node.qualifier ?? (ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined);
	}

	/** In backticks, and short. */
	print(type: TypeScript.Type): string {
		return quoteType(this.textOf(type), 60);
	}

	/** With `spelledOut`, what the type's own name stands for. Nobody knows the name that the packager gives to props. */
	textOf(type: TypeScript.Type, spelledOut = type.aliasSymbol?.name.startsWith('$$')): string {
		const { UseAliasDefinedOutsideCurrentScope, InTypeAlias } = this.ts.TypeFormatFlags;
		const flags = UseAliasDefinedOutsideCurrentScope | (spelledOut ? InTypeAlias : 0);
		return this.checker.typeToString(type, undefined, flags).replace(/import\("[^"]*"[^)]*\)\./g, '');
	}

	stepOf(role: Role, name: string, was?: Declared, is?: Declared): Step {
		// The earlier release decides whether it is stable.
		const declarations = (was ?? is)?.declarations ?? [];
		const [before, now] = [this.locationOf(was), this.locationOf(is)];
		return {
			role,
			name,
			declaredAs:
				role === 'export' && name === 'default'
					? this.ts
							.getNameOfDeclaration(declarations[0])
							?.getText()
							.replace(/__SvelteComponent_$/, '')
					: undefined,
			was: before,
			is: now,
			inherited: role !== 'export' && declarations.length > 0 && !before && !now,
			unstable: hasUnstableName(name) || this.isMarkedUnstable(declarations)
		};
	}

	isMarkedUnstable(declarations: readonly TypeScript.Node[]): boolean {
		const { ts } = this;
		// The comment of a variable, or of a re-exported name, stands before the whole statement.
		const commentedNodesOf = (node: TypeScript.Node): TypeScript.Node[] =>
			ts.isVariableDeclaration(node) || ts.isExportSpecifier(node) || ts.isNamespaceExport(node)
				? [node, ts.findAncestor(node, ts.isStatement) ?? node]
				: [node];
		const hasTag = (node: TypeScript.Node): boolean =>
			this.fileOf(node) !== undefined &&
			!ts.isSourceFile(node) &&
			isMarkedUnstable(node.getFullText(), node.getLeadingTriviaWidth());
		// One overload that is marked leaves the others stable.
		const kinds = groupBy(declarations, ({ kind }) => kind);
		return [...kinds.values()].some((group) => group.every((node) => commentedNodesOf(node).some(hasTag)));
	}

	private locationOf(declared: Declared | undefined): PackedLocation | undefined {
		const node = declared?.declarations?.find((each) => this.fileOf(each));
		if (!node) return undefined;
		return { file: this.fileOf(node)!, offset: (this.ts.getNameOfDeclaration(node) ?? node).getStart() };
	}
}

export const quoteType = (text: string, most: number): string =>
	`\`${shorten(text.replaceAll('`', "'"), most)}\``;

/** A symbol, or whatever else has declarations. */
export type Declared = Pick<TypeScript.Symbol, 'declarations'>;
