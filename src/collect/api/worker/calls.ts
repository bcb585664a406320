import type TypeScript from 'typescript';
import { adds, breaks, isBreak, under, unsure } from '../difference.ts';
import type { Difference, Step } from '../difference.ts';
import type { Declared, Releases } from './releases.ts';
import { typeArgumentsOf } from './shapes.ts';
import { doubtingType } from './unresolved.ts';
import { nearestOf, pairUp } from './walk.ts';
import type { Variance, Walk } from './walk.ts';

interface Parameter extends Declared {
	name: string;
	type: TypeScript.Type;
	isRequired: boolean;
	isRest: boolean;
}

/** Undefined if only one of the two can be called or constructed, and the other must be. */
export function compareCalls(
	walk: Walk,
	was: TypeScript.Type,
	is: TypeScript.Type,
	variance: Variance
): Difference[] | undefined {
	const { ts, checker } = walk.releases;
	const isPublic = ({ declaration }: TypeScript.Signature): boolean =>
		!declaration ||
		!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
	const isUnstable = ({ declaration }: TypeScript.Signature): boolean =>
		declaration !== undefined && walk.releases.isMarkedUnstable([declaration]);
	const differences: Difference[] = [];
	for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
		const before = checker.getSignaturesOfType(was, kind).filter(isPublic);
		const now = checker.getSignaturesOfType(is, kind).filter(isPublic);
		// Each way in which the function is called must match one of the overloads that it has.
		const [called, offered] = variance === 'in' ? [now, before] : [before, now];
		for (const [index, signature] of called.entries()) {
			const inOrder = [...offered.slice(index), ...offered.slice(0, index)];
			const nearest = nearestOf(inOrder, (other) =>
				variance === 'in'
					? compareSignatures(walk, other, signature, variance)
					: compareSignatures(walk, signature, other, 'out')
			);
			if (!nearest) return undefined;
			// Where all are marked, so is the function, and its breaking changes are listed as allowed.
			const isExempt = variance !== 'in' && isUnstable(signature) && !called.every(isUnstable);
			if (!isExempt) differences.push(...nearest.differences);
		}
		if (variance !== 'in' && offered.length > called.length)
			differences.push(adds('widened', 'has a new call signature'));
	}
	return differences;
}

/** What a consumer may give for each type parameter. */
export function compareConstraints(
	walk: Walk,
	was: readonly TypeScript.Type[] = [],
	is: readonly TypeScript.Type[] = []
): Difference[] {
	return pairUp(was, is).flatMap(([old, current]) => {
		const [before, now] = [old.getConstraint(), current.getConstraint()];
		if (!now || now.flags & (walk.releases.ts.TypeFlags.Any | walk.releases.ts.TypeFlags.Unknown)) return [];
		const found = before
			? walk.compare(before, now, 'in')
			: [breaks('narrowed', `must now extend ${walk.releases.print(now)}`)];
		// What meets a constraint may have any other member.
		return under(
			() => walk.releases.stepOf('type parameter', current.symbol.name, old.symbol, current.symbol),
			found.filter(({ what }) => what !== 'removed')
		);
	});
}

function compareSignatures(
	walk: Walk,
	was: TypeScript.Signature,
	is: TypeScript.Signature,
	variance: 'in' | 'out'
): Difference[] {
	const { releases } = walk;
	const { ts, checker } = releases;
	const [before, now] = [parametersOf(releases, was), parametersOf(releases, is)];
	const at = (list: Parameter[], index: number): Parameter | undefined =>
		list[index] ?? list.find(({ isRest }) => isRest);
	const inParameters = Array.from({ length: Math.max(before.length, now.length) }, (_, index) => {
		const [old, current] = [at(before, index), at(now, index)];
		const step = (): Step =>
			releases.stepOf(variance === 'in' ? 'argument' : 'parameter', (current ?? old)!.name, old, current);
		return under(
			step,
			variance === 'in' ? compareArgument(walk, old, current) : compareParameter(walk, old, current)
		);
	});

	const declared = ({ declaration }: TypeScript.Signature): Declared => ({
		declarations: declaration && [declaration]
	});
	const [oldResult, result] = [was.getReturnType(), is.getReturnType()];
	// Nobody looks at what a `void` function returns.
	const isIgnored = (variance === 'in' ? result : oldResult).flags & ts.TypeFlags.Void;
	const lostGuard =
		variance === 'out' &&
		checker.getTypePredicateOfSignature(was) &&
		!checker.getTypePredicateOfSignature(is);
	const inResult = lostGuard
		? [breaks('widened', 'is no longer a type predicate')]
		: isIgnored
			? []
			: doubtingType(releases, declared(was), declared(is), walk.compare(oldResult, result, variance));
	return [
		...(variance === 'out' ? compareConstraints(walk, was.typeParameters, is.typeParameters) : []),
		...inParameters.flat(),
		...under(() => releases.stepOf('result', '', declared(was), declared(is)), inResult)
	];
}

/** Of a function that consumers call. */
function compareParameter(walk: Walk, was: Parameter | undefined, is: Parameter | undefined): Difference[] {
	if (!is) return [breaks('removed')];
	if (!was) return [is.isRequired ? breaks('required', 'is new, and required') : adds('added')];
	if (is.isRequired && !was.isRequired) return [breaks('required')];
	const inType = doubtingType(walk.releases, was, is, walk.compare(was.type, is.type, 'in'));
	return was.isRequired && !is.isRequired ? [adds('optional'), ...inType.filter(isBreak)] : inType;
}

/** Of a callback or snippet that consumers write. */
function compareArgument(walk: Walk, was: Parameter | undefined, is: Parameter | undefined): Difference[] {
	if (was && is) return doubtingType(walk.releases, was, is, walk.compare(was.type, is.type, 'out'));
	return [is ? adds('added') : was!.isRest ? unsure() : breaks('removed')];
}

function parametersOf(releases: Releases, { parameters }: TypeScript.Signature): Parameter[] {
	const { ts, checker } = releases;
	return parameters.flatMap((symbol, position): Parameter[] => {
		const type = checker.getTypeOfSymbol(symbol);
		const node =
			symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration)
				? symbol.valueDeclaration
				: undefined;
		// A destructured parameter has no name.
		const named = {
			name: /^__\d+$/.test(symbol.name) ? String(position + 1) : symbol.name,
			declarations: symbol.declarations
		};
		if (!node?.dotDotDotToken)
			return [{ ...named, type, isRequired: !node?.questionToken && !node?.initializer, isRest: false }];
		if (!checker.isTupleType(type))
			return [{ ...named, type: type.getNumberIndexType() ?? type, isRequired: false, isRest: true }];
		// A snippet's parameters are one tuple.
		const { elementFlags } = (type as TypeScript.TupleTypeReference).target;
		return typeArgumentsOf(releases, type).map((element, index) => ({
			name: String(position + index + 1),
			type: element,
			isRequired: Boolean(elementFlags[index]! & ts.ElementFlags.Required),
			isRest: Boolean(elementFlags[index]! & ts.ElementFlags.Variable)
		}));
	});
}
