import type TypeScript from 'typescript';
import { adds, breaks, isBreak, pairByKey, under, unsure } from '../difference.ts';
import type { Difference, Role } from '../difference.ts';
import type { Releases } from './releases.ts';
import { isForbidden } from './shapes.ts';
import { doubtingType } from './unresolved.ts';
import type { Variance, Walk } from './walk.ts';

export function compareMembers(
	walk: Walk,
	was: TypeScript.Symbol[],
	is: TypeScript.Symbol[],
	variance: Variance,
	role: Role
): Difference[] {
	const { releases } = walk;
	return pairByKey(byName(releases, was), byName(releases, is)).flatMap(([name, old, current]) => {
		const found =
			old && current
				? compareMember(walk, old, current, variance)
				: [addedOrRemoved(releases, old, current, variance)];
		const differences = under(() => releases.stepOf(role, name, old, current), found);
		// For an inherited member, the worst difference is enough.
		return differences[0]?.path[0]!.inherited ? [differences.find(isBreak) ?? differences[0]] : differences;
	});
}

const isOptional = ({ ts }: Releases, { flags }: TypeScript.Symbol): boolean =>
	Boolean(flags & ts.SymbolFlags.Optional);

const hasModifier = (
	{ ts }: Releases,
	{ declarations = [] }: TypeScript.Symbol,
	flag: TypeScript.ModifierFlags
): boolean => declarations.some((node) => ts.getCombinedModifierFlags(node) & flag);

export const gains = (
	releases: Releases,
	was: TypeScript.Symbol,
	is: TypeScript.Symbol,
	modifier: TypeScript.ModifierFlags
): boolean => hasModifier(releases, is, modifier) && !hasModifier(releases, was, modifier);

function byName(releases: Releases, members: TypeScript.Symbol[]): Map<string, TypeScript.Symbol> {
	const { ts } = releases;
	const isPublic = (member: TypeScript.Symbol): boolean =>
		!(member.flags & ts.SymbolFlags.Prototype) &&
		!(member.escapedName as string).startsWith('__#') &&
		!hasModifier(releases, member, ts.ModifierFlags.Private);
	// The name of a member whose key is a symbol holds a number that is another in each release.
	return new Map(
		members.filter(isPublic).map((member) => [member.name.replace(/^__@(.*)@\d+$/, '[$1]'), member])
	);
}

function addedOrRemoved(
	releases: Releases,
	was: TypeScript.Symbol | undefined,
	is: TypeScript.Symbol | undefined,
	variance: Variance
): Difference {
	const member = (was ?? is)!;
	// A symbol that serves as a brand may only have been renamed.
	if (/^__@(?!(async)?(iterator|dispose)@)/i.test(member.name)) return unsure();
	if (was) return isForbidden(releases, was) ? unsure('is no longer declared as `never`') : breaks('removed');
	// A consumer's subclass must implement what is abstract.
	const isAsked = variance === 'in' || hasModifier(releases, member, releases.ts.ModifierFlags.Abstract);
	return isAsked && !isOptional(releases, member)
		? breaks('required', 'is new, and required')
		: adds('added');
}

function compareMember(
	walk: Walk,
	was: TypeScript.Symbol,
	is: TypeScript.Symbol,
	variance: Variance
): Difference[] {
	if (was === is) return [];
	const { releases } = walk;
	const { ts, checker } = releases;
	const [wasOptional, isNowOptional] = [isOptional(releases, was), isOptional(releases, is)];
	if (variance === 'in' && wasOptional && !isNowOptional) return [breaks('required')];
	if (variance !== 'in' && !wasOptional && isNowOptional) return [breaks('optional', 'may now be absent')];
	const { Abstract, Protected, Readonly } = ts.ModifierFlags;
	if (gains(releases, was, is, Protected)) return [breaks('removed', 'is now protected')];
	if (gains(releases, was, is, Abstract)) return [breaks('required', 'is now abstract')];

	const found = walk.compare(checker.getTypeOfSymbol(was), checker.getTypeOfSymbol(is), variance);
	const inType = doubtingType(releases, was, is, found);
	if (variance === 'in')
		return isNowOptional && !wasOptional ? [adds('optional'), ...inType.filter(isBreak)] : inType;
	const isReadonly = (member: TypeScript.Symbol): boolean =>
		hasModifier(releases, member, Readonly) ||
		(member.flags & ts.SymbolFlags.Accessor) === Number(ts.SymbolFlags.GetAccessor);
	// Nobody is meant to write to a constant's members, or to replace a method.
	const wasWritable =
		variance === 'out' && !isReadonly(was) && checker.getTypeOfSymbol(was).getCallSignatures().length === 0;
	return wasWritable && isReadonly(is) ? [breaks('readonly'), ...inType] : inType;
}
