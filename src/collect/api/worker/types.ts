import type TypeScript from 'typescript';
import { remember, unique, uniqueBy } from '../../../base/lists.ts';
import { listSome } from '../../../base/words.ts';
import { adds, breaks, causeOf, asUnsure, isBreak, unsure } from '../difference.ts';
import type { Difference } from '../difference.ts';
import { compareComponents } from './components.ts';
import { compareObjects } from './objects.ts';
import type { Releases } from './releases.ts';
import {
	describeRetyping,
	isGeneric,
	isSameTypeParameter,
	objectFlagsOf,
	partsOf,
	shapeOf,
	typeArgumentsOf
} from './shapes.ts';
import { UnchangedDeclarations } from './unchanged.ts';
import { compareCase } from './unions.ts';
import { isUnresolved, notResolving } from './unresolved.ts';
import { pairUp } from './walk.ts';
import type { Variance, Walk } from './walk.ts';

type ByVariance = Partial<Record<Variance, Difference[]>>;

/** A generic type may expand infinitely. */
const maxDepth = 12;
const maxSteps = 20_000;
/** Each case of one union is compared with each of the other, and schema-dts has thousands. */
const maxPairs = 10_000;
/** Larger unions are not shown whole. */
const maxShownParts = 8;
const tooLarge = 'the type is too large or too deeply nested';

/**
 * Finds where two types differ. TypeScript's assignability decides at the leaves. It cannot decide for the whole:
 * it passes a lost optional member and a narrowed method, and refuses two copies of one class, enum or type parameter.
 */
export class TypeWalk implements Walk {
	readonly releases: Releases;
	readonly unchanged: UnchangedDeclarations;
	private readonly known = new Map<TypeScript.Type, Map<TypeScript.Type, ByVariance>>();
	private depth = 0;
	private steps = 0;

	constructor(releases: Releases) {
		this.releases = releases;
		this.unchanged = new UnchangedDeclarations(releases);
	}

	compare(was: TypeScript.Type, is: TypeScript.Type, variance: Variance): Difference[] {
		if (was === is) return [];
		const partners = remember(this.known, was, () => new Map<TypeScript.Type, ByVariance>());
		const known = remember(partners, is, (): ByVariance => ({}));
		if (known[variance]) return known[variance];
		if (this.depth === 0) this.steps = 0;
		if (this.depth >= maxDepth || ++this.steps > maxSteps) return [{ ...unsure(), skipped: tooLarge }];
		// Where a type leads back to itself, nothing new is found.
		known[variance] = [];
		this.depth++;
		const found = this.isUnchanged(was, is) ? [] : this.compareKinds(was, is, variance);
		this.depth--;
		return (known[variance] = uniqueBy(found, causeOf));
	}

	private isUnchanged(was: TypeScript.Type, is: TypeScript.Type): boolean {
		const { ts } = this.releases;
		const match = (
			a?: TypeScript.Symbol,
			b?: TypeScript.Symbol,
			given: readonly TypeScript.Type[] = [],
			taken: readonly TypeScript.Type[] = []
		): boolean =>
			Boolean(a && b && this.unchanged.areSame(a, b)) &&
			given.length === taken.length &&
			pairUp(given, taken).every(
				([old, now]) => this.compare(old, now, 'out').length + this.compare(old, now, 'in').length === 0
			);
		if (match(was.aliasSymbol, is.aliasSymbol, was.aliasTypeArguments, is.aliasTypeArguments)) return true;
		const isNamed = (type: TypeScript.Type): boolean =>
			Boolean(objectFlagsOf(ts, type) & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface));
		if (!isNamed(was) || !isNamed(is)) return false;
		const [before, now] = [typeArgumentsOf(this.releases, was), typeArgumentsOf(this.releases, is)];
		return match(was.getSymbol(), is.getSymbol(), before, now);
	}

	private compareKinds(was: TypeScript.Type, is: TypeScript.Type, variance: Variance): Difference[] {
		const { ts } = this.releases;
		const isAny = ({ flags }: TypeScript.Type): boolean => Boolean(flags & ts.TypeFlags.Any);
		const unresolved = [was, is].filter(isUnresolved);
		if (unresolved.length > 0) {
			const names = unresolved.flatMap(({ aliasSymbol }) => aliasSymbol?.name ?? []);
			const isSameText = this.releases.textOf(was) === this.releases.textOf(is);
			return isSameText ? [] : [{ ...this.unsureRetyping(was, is), skipped: notResolving(names) }];
		}
		if (isAny(was) && isAny(is)) return [];
		if (variance === 'in' && (isAny(is) || is.flags & ts.TypeFlags.Unknown) && !isAny(was))
			return [adds('widened', 'now accepts anything')];
		// What `any` stood for, no declaration says.
		if (isAny(was) || isAny(is)) return [this.unsureRetyping(was, is)];
		// Callers chose it, and could choose anything.
		if (
			variance === 'in' &&
			was.isTypeParameter() &&
			!was.getConstraint() &&
			partsOf(ts, is).every((part) => !shapeOf(this.releases, part))
		)
			return [breaks('narrowed', `now accepts only ${this.releases.print(is)}`)];
		// A version, say, or the names of variants.
		const kindsOf = (type: TypeScript.Type): string =>
			unique(
				partsOf(ts, type).map((part) => (part.isLiteral() && !part.symbol ? typeof part.value : 'other'))
			).join();
		if (variance === 'constant' && /^(string|number)$/.test(kindsOf(was)) && kindsOf(was) === kindsOf(is))
			return this.compareParts(was, is, variance).map((each) =>
				isBreak(each) ? unsure(each.description) : each
			);
		return this.compareParts(was, is, variance);
	}

	/** Each part of the type that is given must fit some part of the one that is taken. A type that is no union is its one part. */
	private compareParts(was: TypeScript.Type, is: TypeScript.Type, variance: Variance): Difference[] {
		const { ts, checker } = this.releases;
		const [givenWhole, takenWhole] = variance === 'in' ? [was, is] : [is, was];
		const [given, taken] = [partsOf(ts, givenWhole), partsOf(ts, takenWhole)];
		const unmatched = new Set(taken.filter((part) => !given.includes(part)));
		const moved = given.filter((part) => !taken.includes(part));
		const countOf = (parts: readonly TypeScript.Type[]): number =>
			parts.filter((part) => shapeOf(this.releases, part) === 'object').length;
		if (countOf(moved) * countOf(taken) > maxPairs)
			return [{ ...this.unsureRetyping(was, is), skipped: tooLarge }];
		const differences: Difference[] = [];
		const refused: TypeScript.Type[] = [];
		const vague: TypeScript.Type[] = [];

		for (const part of moved) {
			const shape = shapeOf(this.releases, part);
			const alike = taken.filter(
				(other) =>
					shape !== undefined &&
					shapeOf(this.releases, other) === shape &&
					!(given.length > 1 && this.areOtherCases(part, other))
			);
			const nearest = compareCase(this, part, { given, taken, alike }, variance, (other) =>
				variance === 'in'
					? this.compareAlike(part, other, variance)
					: this.compareAlike(other, part, variance)
			);
			const fitsOtherwise = (): boolean =>
				taken.some((other) => !alike.includes(other) && checker.isTypeAssignableTo(part, other));
			if ((!nearest || nearest.isVague || nearest.differences.some(isBreak)) && fitsOtherwise()) continue;
			if (!nearest) {
				refused.push(part);
				continue;
			}
			// One object may have been split into several that together take the same.
			const fits =
				(nearest.isVague || (alike.length > 1 && nearest.differences.some(isBreak))) &&
				checker.isTypeAssignableTo(part, takenWhole);
			if (nearest.isVague && !fits) vague.push(part);
			unmatched.delete(nearest.candidate);
			differences.push(
				...nearest.differences.filter((each) => !fits || !isBreak(each) || each.what === 'removed')
			);
		}

		if (vague.length > 0) {
			const retyping = describeRetyping(this.releases, was, is);
			if (retyping && refused.length === 0 && given.length + taken.length <= maxShownParts)
				return [breaks('retyped', retyping), ...differences];
			refused.push(...vague);
		}
		// What a type parameter takes is for each caller to say.
		if (refused.length > 0 && [...unmatched].some((part) => isGeneric(ts, part)))
			return [this.unsureRetyping(was, is), ...differences];
		const extra = [...unmatched].filter((part) => !checker.isTypeAssignableTo(part, givenWhole));
		return [...this.describeParts(refused, extra, was, is, variance), ...differences];
	}

	private describeParts(
		refused: TypeScript.Type[],
		extra: TypeScript.Type[],
		was: TypeScript.Type,
		is: TypeScript.Type,
		variance: Variance
	): Difference[] {
		if (refused.length + extra.length === 0) return [];
		const { ts } = this.releases;
		if ([...refused, ...extra].some((part) => isGeneric(ts, part))) return [this.unsureRetyping(was, is)];
		const list = (parts: TypeScript.Type[]): string =>
			listSome(parts.map((part) => this.releases.print(part)));
		if (refused.length === 0)
			return [
				variance === 'in'
					? adds('widened', `now also accepts ${list(extra)}`)
					: adds('narrowed', `can no longer be ${list(extra)}`)
			];
		if (extra.length > 0 && partsOf(ts, was).length <= 3)
			return [breaks('retyped', describeRetyping(this.releases, was, is))];
		return [
			variance === 'in'
				? breaks('narrowed', `no longer accepts ${list(refused)}`)
				: breaks('widened', `may now be ${list(refused)}`)
		];
	}

	private unsureRetyping(was: TypeScript.Type, is: TypeScript.Type): Difference {
		return unsure(describeRetyping(this.releases, was, is));
	}

	/** For two parts of one shape. */
	private compareAlike(was: TypeScript.Type, is: TypeScript.Type, variance: Variance): Difference[] {
		const { ts } = this.releases;
		if (this.isUnchanged(was, is)) return [];
		if (was.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) {
			const found = compareComponents(this, was, is, variance) ?? compareObjects(this, was, is, variance);
			// Members of what is still generic are only those of its constraint.
			return isGeneric(ts, was) === isGeneric(ts, is)
				? found
				: found.map((each) => (isBreak(each) ? asUnsure(each) : each));
		}
		if (was.flags & ts.TypeFlags.TypeParameter)
			return isSameTypeParameter(ts, was, is) ? [] : [this.unsureRetyping(was, is)];
		if (was.isLiteral() && is.isLiteral() && was.value !== is.value) return [unsure('has a different value')];
		if (!isGeneric(ts, was)) return [];
		const isSameText = this.releases.checker.typeToString(was) === this.releases.checker.typeToString(is);
		return isSameText && !was.aliasSymbol ? [] : [unsure()];
	}

	/** Whether a member that both must have holds another literal in each, as in the cases of a union. */
	private areOtherCases(a: TypeScript.Type, b: TypeScript.Type): boolean {
		const { checker } = this.releases;
		const tagOf = (member: TypeScript.Symbol | undefined): string | undefined => {
			const type = this.releases.isOwn(member) ? checker.getTypeOfSymbol(member!) : undefined;
			return type?.isStringLiteral() ? type.value : undefined;
		};
		return checker.getPropertiesOfType(a).some((member) => {
			const tag = tagOf(member);
			return tag !== undefined && tag !== (tagOf(checker.getPropertyOfType(b, member.name)) ?? tag);
		});
	}
}
