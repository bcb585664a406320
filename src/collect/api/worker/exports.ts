import type TypeScript from 'typescript';
import { closure } from '../../../base/lists.ts';
import { plural } from '../../../base/words.ts';
import { reExportsUnknown } from '../../typescript/compiler.ts';
import { adds, breaks, isUnstable, pairByKey, subjectOf, unsure } from '../difference.ts';
import type { Difference, Step } from '../difference.ts';
import { compareConstraints } from './calls.ts';
import { gains } from './members.ts';
import type { Releases, TypedComparison } from './releases.ts';
import { TypeWalk } from './types.ts';
import { doubtingType } from './unresolved.ts';

/** Compares what each entry's declarations export. */
export function compareDeclarations(releases: Releases, entries: TypedComparison['entries']): Difference[] {
	const walk = new TypeWalk(releases);
	const pairs = entries.flatMap(({ step, was, is }) =>
		exportPairs(releases, [step], releases.moduleOf('was', was), releases.moduleOf('is', is))
	);
	// What a recursive type leads back to is reported only once, and that should be under a stable name.
	const stableFirst = pairs.toSorted((a, b) => Number(isUnstable(a)) - Number(isUnstable(b)));
	const compareEach = (compare: (pair: ExportPair) => Difference[]): Difference[] =>
		stableFirst.flatMap((pair) =>
			compare(pair).map((each) => ({
				...each,
				path: [...pair.path, ...each.path]
			}))
		);

	const ofValues = compareEach((pair) => compareValues(walk, pair));
	// A value's signature knows in which direction a type is used, so its differences take precedence.
	const settled = new Set(ofValues.filter((each) => !isUnstable(each)).map(subjectOf));
	return [
		...ofValues,
		...compareEach((pair) => compareTypes(walk, pair)).filter((each) => !settled.has(subjectOf(each)))
	];
}

interface Exported {
	symbol: TypeScript.Symbol;
	isValue: boolean;
}

interface ExportPair {
	path: Step[];
	was?: Exported;
	is?: Exported;
	/** The current module may have any name, through an `export *` that does not resolve here. */
	isOpen: boolean;
}

const isNamespace = ({ ts }: Releases, { flags }: TypeScript.Symbol): boolean =>
	Boolean(flags & ts.SymbolFlags.Module);

function exportsOf(
	{ ts, checker }: Releases,
	module: TypeScript.Symbol | undefined
): Map<string, TypeScript.Symbol> {
	// A declaration file without `export {}` exports its private helpers too.
	const isMeant = ({ flags, declarations = [] }: TypeScript.Symbol): boolean =>
		Boolean(flags & ts.SymbolFlags.Alias) ||
		declarations.some(
			(node) =>
				ts.isExportAssignment(node) ||
				ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export ||
				ts.findAncestor(node, ts.isModuleBlock)
		);
	return new Map(
		(module ? checker.getExportsOfModule(module) : []).filter(isMeant).map((symbol) => [symbol.name, symbol])
	);
}

function exportPairs(
	releases: Releases,
	path: Step[],
	was?: TypeScript.Symbol,
	is?: TypeScript.Symbol,
	above: TypeScript.Symbol[] = []
): ExportPair[] {
	const { ts, checker } = releases;
	const isOpen =
		is?.declarations?.some((node) => ts.isSourceFile(node) && reExportsUnknown(ts, checker, node)) ?? false;
	// The module's type leaves out what is exported with `type`.
	const exported = (module?: TypeScript.Symbol, named?: TypeScript.Symbol): Exported | undefined =>
		module &&
		named && {
			symbol: releases.resolved(named),
			isValue: Boolean(checker.getPropertyOfType(checker.getTypeOfSymbol(module), named.name))
		};

	return pairByKey(exportsOf(releases, was), exportsOf(releases, is)).flatMap(([name, oldName, newName]) => {
		const [old, current] = [exported(was, oldName), exported(is, newName)];
		// What is in both releases is shown where it is declared, and what was added or removed where it is exported.
		const step =
			old && current
				? releases.stepOf('export', name, old.symbol, current.symbol)
				: releases.stepOf('export', name, oldName, newName);
		step.unstable ||= aliasesOf(releases, (oldName ?? newName)!).some(({ declarations = [] }) =>
			releases.isMarkedUnstable(declarations)
		);
		const pair: ExportPair = { path: [...path, step], was: old, is: current, isOpen };
		const hasMembers =
			old &&
			current &&
			old.symbol !== current.symbol &&
			[old, current].every(({ symbol }) => isNamespace(releases, symbol));
		if (!hasMembers || above.includes(old.symbol)) return [pair];
		return [pair, ...exportPairs(releases, pair.path, old.symbol, current.symbol, [...above, old.symbol])];
	});
}

/** The name, and each that it stands for in turn. */
function aliasesOf({ ts, checker }: Releases, symbol: TypeScript.Symbol): TypeScript.Symbol[] {
	const next = (each: TypeScript.Symbol): TypeScript.Symbol[] =>
		each.flags & ts.SymbolFlags.Alias ? [checker.getImmediateAliasedSymbol(each) ?? each] : [];
	return [...closure([symbol], next)];
}

function compareValues(walk: TypeWalk, { was, is, isOpen }: ExportPair): Difference[] {
	const { ts, checker } = walk.releases;
	if (!was) return [adds('added')];
	if (!is) return [isOpen ? unsure('may have been removed') : breaks('removed')];
	if (!was.isValue) return is.isValue ? [adds('added', 'is now a value too')] : [];
	if (!is.isValue) return [breaks('type-only')];
	// A namespace's members are pairs of their own.
	const isOnlyNamespace = ({ symbol }: Exported): boolean =>
		(symbol.flags & ts.SymbolFlags.Value) === Number(ts.SymbolFlags.ValueModule);
	if ([was, is].every(isOnlyNamespace) || walk.unchanged.areSame(was.symbol, is.symbol)) return [];
	if (gains(walk.releases, was.symbol, is.symbol, ts.ModifierFlags.Abstract))
		return [breaks('narrowed', 'is now abstract')];
	const inMembers = walk.compare(
		checker.getTypeOfSymbol(was.symbol),
		checker.getTypeOfSymbol(is.symbol),
		'constant'
	);
	return was.symbol.flags & ts.SymbolFlags.Class
		? inMembers.map(withoutConstruction)
		: doubtingType(walk.releases, was.symbol, is.symbol, inMembers);
}

/** `Counter.add`, and not `add` in the result of `Counter`. */
function withoutConstruction(difference: Difference): Difference {
	const [first, ...rest] = difference.path;
	return first?.role === 'result' && rest.length > 0 ? { ...difference, path: rest } : difference;
}

function compareTypes(walk: TypeWalk, { was, is }: ExportPair): Difference[] {
	const { ts, checker } = walk.releases;
	if (!was || !is || !(was.symbol.flags & ts.SymbolFlags.Type) || !is.symbol.declarations) return [];
	if (!(is.symbol.flags & ts.SymbolFlags.Type)) return [breaks('removed', 'can no longer be used as a type')];
	if (isComponentHelperType(was.symbol) || walk.unchanged.areSame(was.symbol, is.symbol)) return [];

	const parametersOf = ({ symbol }: Exported): readonly TypeScript.TypeParameterDeclaration[] =>
		symbol.declarations
			?.map((node) =>
				ts.isFunctionLike(node) ? undefined : (node as TypeScript.InterfaceDeclaration).typeParameters
			)
			.find(Boolean) ?? [];
	const [before, now] = [parametersOf(was), parametersOf(is)];
	const requiredOf = (list: typeof before): number => list.filter((each) => !each.default).length;
	if (now.length < before.length)
		return [breaks('retyped', `now takes at most ${plural(now.length, 'type argument')}`)];
	if (requiredOf(now) > requiredOf(before))
		return [breaks('retyped', `now requires ${plural(requiredOf(now), 'type argument')}`)];
	const typeOf = ({ symbol }: Exported): TypeScript.Type => checker.getDeclaredTypeOfSymbol(symbol);
	const [oldParameters, parameters] = [before, now].map((list) =>
		list.map((node) => checker.getTypeAtLocation(node))
	);
	// The instance of a class or component was compared with its constructor.
	const isPlainVariable =
		was.symbol.flags & ts.SymbolFlags.Variable && !isCallable(walk.releases, was.symbol);
	if (was.isValue && is.isValue && !isPlainVariable) return [];
	// Consumers write values of a type that they import. Where they read them, a value's signature says so.
	const found = walk.compare(typeOf(was), typeOf(is), was.symbol.flags & ts.SymbolFlags.Class ? 'out' : 'in');
	return [
		...(now.length > before.length ? [adds('widened', 'takes an additional type argument')] : []),
		...compareConstraints(walk, oldParameters, parameters),
		...doubtingType(walk.releases, was.symbol, is.symbol, found)
	];
}

/** For Svelte 4 the packager also exports `CardProps`, `CardEvents` and `CardSlots`. The component tells how each is used. */
const isComponentHelperType = ({ declarations = [] }: TypeScript.Symbol): boolean =>
	declarations.some((node) => /= (typeof __propDef\.|ReturnType<__sveltets_Render<)/.test(node.getText()));

function isCallable({ checker }: Releases, symbol: TypeScript.Symbol): boolean {
	const type = checker.getTypeOfSymbol(symbol);
	return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}
