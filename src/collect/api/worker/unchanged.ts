import type TypeScript from 'typescript';
import { remember } from '../../../base/lists.ts';
import type { Releases } from './releases.ts';

interface Pair {
	was: TypeScript.Symbol;
	is: TypeScript.Symbol;
	same?: boolean;
	/** The pairs that the two refer to, if their own text is the same. */
	references?: Pair[];
}

interface Reference {
	name: string;
	/** Absent if nothing declares it. */
	symbol?: TypeScript.Symbol;
}

/**
 * Tells which declarations have the same text in both releases, as does all that they refer to.
 * That is most of them, and spares resolving their types, however involved those are.
 */
export class UnchangedDeclarations {
	private readonly releases: Releases;
	private readonly printer: TypeScript.Printer;
	private readonly pairs = new Map<TypeScript.Symbol, Map<TypeScript.Symbol, Pair>>();
	private readonly referenced = new Map<TypeScript.Symbol, Reference[]>();

	constructor(releases: Releases) {
		this.releases = releases;
		this.printer = releases.ts.createPrinter({ removeComments: true });
	}

	areSame(was: TypeScript.Symbol, is: TypeScript.Symbol): boolean {
		const root = this.pairOf(was, is);
		const reached = new Set([root]);
		for (const pair of reached) {
			if (pair.same) continue;
			if (pair.same === false || !(pair.references ??= this.referencedPairs(pair)))
				return (pair.same = root.same = false);
			for (const next of pair.references) reached.add(next);
		}
		for (const pair of reached) pair.same = true;
		return true;
	}

	private pairOf(was: TypeScript.Symbol, is: TypeScript.Symbol): Pair {
		const partners = remember(this.pairs, was, () => new Map<TypeScript.Symbol, Pair>());
		return remember(partners, is, () => ({ was, is, same: was === is || undefined }));
	}

	private referencedPairs({ was, is }: Pair): Pair[] | undefined {
		if (!this.releases.isOwn(was) || !this.releases.isOwn(is)) return undefined;
		const [before, now] = [was.declarations!, is.declarations!];
		if (before.length !== now.length || !before.every((node, index) => this.isSameText(node, now[index]!)))
			return undefined;
		const [old, current] = [this.referencesOf(was), this.referencesOf(is)];
		const isMatched = ({ name, symbol }: Reference, index: number): boolean =>
			name === current[index]!.name && !symbol === !current[index]!.symbol;
		if (old.length !== current.length || !old.every(isMatched)) return undefined;
		return old.flatMap(({ symbol }, index) => (symbol ? this.pairOf(symbol, current[index]!.symbol!) : []));
	}

	private isSameText(was: TypeScript.Node, is: TypeScript.Node): boolean {
		const { ts } = this.releases;
		// A module is what it exports, and those count as its references.
		if (ts.isSourceFile(was) || ts.isSourceFile(is)) return was.kind === is.kind;
		const print = (node: TypeScript.Node): string =>
			this.printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
		return was.getText() === is.getText() || print(was) === print(is);
	}

	private referencesOf(symbol: TypeScript.Symbol): Reference[] {
		const { ts, checker } = this.releases;
		return remember(this.referenced, symbol, () => {
			const found: Reference[] = [];
			const add = (name: string, named: TypeScript.Symbol | undefined): void => {
				const target = named && this.releases.resolved(named);
				found.push({ name, symbol: target?.declarations?.length ? target : undefined });
			};
			const visit = (node: TypeScript.Node): void => {
				const name = this.releases.nameUsedBy(node);
				if (name)
					add(ts.isStringLiteral(name) ? 'import' : name.getText(), checker.getSymbolAtLocation(name));
				node.forEachChild(visit);
			};
			for (const node of symbol.declarations?.filter((each) => this.releases.fileOf(each)) ?? []) {
				if (!ts.isSourceFile(node)) visit(node);
				else {
					const values = checker.getTypeOfSymbol(symbol);
					for (const each of checker.getExportsOfModule(symbol))
						add(`${checker.getPropertyOfType(values, each.name) ? '' : 'type '}${each.name}`, each);
				}
			}
			return found;
		});
	}
}
