import type TypeScript from 'typescript';
import { adds, breaks, under, unsure } from '../difference.ts';
import type { Difference, Role, Step } from '../difference.ts';
import { compareConstraints } from './calls.ts';
import { compareMembers } from './members.ts';
import type { Releases } from './releases.ts';
import { partsOf } from './shapes.ts';
import { isUnresolved, notResolving } from './unresolved.ts';
import type { Variance, Walk } from './walk.ts';

/** What a component's type says, be that a class of Svelte 4, a function of Svelte 5, or both at once. */
interface Component {
	props: TypeScript.Type;
	typeParameters?: readonly TypeScript.Type[];
	/** Undefined where they are `any`. */
	events?: TypeScript.Symbol[];
	slots?: TypeScript.Symbol[];
	instance: TypeScript.Symbol[];
	/** Such as `Item` of `Menu.Item`. */
	statics: TypeScript.Symbol[];
	/** Undefined where the type lets any prop be bound. */
	bindings?: string[];
	/** The packed declaration. */
	file?: string;
}

function componentOf(releases: Releases, type: TypeScript.Type): Component | undefined {
	const { ts, checker } = releases;
	const asClass = type
		.getConstructSignatures()
		.find((each) => each.getReturnType().getProperty('$$prop_def'));
	const signature =
		asClass ??
		type
			.getCallSignatures()
			.find(({ parameters }) => parameters.length === 2 && /^internals?$/.test(parameters[0]!.name));
	if (!signature) return undefined;
	const made = signature.getReturnType();
	const typeOf = (holder: TypeScript.Type, name: string): TypeScript.Type | undefined => {
		const member = holder.getProperty(name);
		return member && checker.getTypeOfSymbol(member);
	};
	const membersOf = (name: string): TypeScript.Symbol[] | undefined => {
		const holder = typeOf(made, name);
		return holder && holder.flags & ts.TypeFlags.Any ? undefined : (holder?.getProperties() ?? []);
	};
	const isMeant = (member: TypeScript.Symbol): boolean =>
		releases.isOwn(member) && !/^(z_)?\$(\$|(on|set|destroy)$)/.test(member.name);
	const bindable = typeOf(type, 'z_$$bindings') ?? typeOf(made, '$$bindings');
	const names = bindable && partsOf(ts, checker.getNonNullableType(bindable));
	return {
		props: typeOf(made, '$$prop_def') ?? checker.getTypeOfSymbol(signature.parameters[1]!),
		typeParameters: signature.typeParameters,
		events: membersOf('$$events_def'),
		slots: membersOf('$$slot_def'),
		instance: made.getProperties().filter(isMeant),
		statics: type.getProperties().filter(isMeant),
		bindings: names?.every((name) => name.isStringLiteral())
			? names.map(({ value }) => value).filter(Boolean)
			: undefined,
		file: [signature.declaration, ...(made.getSymbol()?.declarations ?? [])]
			.map((node) => node && releases.fileOf(node))
			.find(Boolean)
	};
}

/** Undefined unless the library offers a component in both releases. */
export function compareComponents(
	walk: Walk,
	wasType: TypeScript.Type,
	isType: TypeScript.Type,
	variance: Variance
): Difference[] | undefined {
	const was = variance === 'in' ? undefined : componentOf(walk.releases, wasType);
	const is = was && componentOf(walk.releases, isType);
	if (!was || !is) return undefined;
	const listed = (
		role: 'slot' | 'event',
		before?: TypeScript.Symbol[],
		now?: TypeScript.Symbol[]
	): Difference[] => (before && now ? compareMembers(walk, before, now, 'out', role) : []);
	const inProps = [was, is].every(({ props }) => isUnresolved(props))
		? [{ ...unsure('may have changed'), skipped: notResolving([]) }]
		: walk.compare(was.props, is.props, 'in');
	const props = inProps.map(asProp).filter((each) => !isDuplicate(walk.releases, each, was, is));
	const slotsAndEvents = [...listed('slot', was.slots, is.slots), ...listed('event', was.events, is.events)];
	return [
		...compareConstraints(walk, was.typeParameters, is.typeParameters),
		...withReplacements(walk.releases, was, is, props, slotsAndEvents),
		...compareBindings(walk.releases, was, is),
		...compareMembers(walk, was.instance, is.instance, 'out', 'member'),
		...compareMembers(walk, was.statics, is.statics, 'constant', 'member')
	];
}

function asProp(difference: Difference): Difference {
	const [first, ...rest] = difference.path;
	const isMember = first?.role === 'member';
	return {
		...difference,
		path: isMember ? [{ ...first, role: 'prop' }, ...rest] : [{ role: 'prop', name: '' }, ...difference.path]
	};
}

/** Svelte 4's types repeat the default slot and the instance's methods among the props. */
function isDuplicate(
	releases: Releases,
	{ path: [first], what }: Difference,
	was: Component,
	is: Component
): boolean {
	const has = (members: TypeScript.Symbol[] | undefined, wanted: string): boolean =>
		members?.some(({ name }) => name === wanted) ?? false;
	const { name } = first!;
	if (name === 'children') return what !== 'required' && [was, is].some(({ slots }) => has(slots, 'default'));
	// With `accessors`, real props are members too, and can be set.
	const isOffered = (member: TypeScript.Symbol): boolean =>
		member.name === name &&
		!(member.flags & releases.ts.SymbolFlags.SetAccessor) &&
		(Boolean(member.flags & releases.ts.SymbolFlags.GetAccessor) ||
			releases.checker.getTypeOfSymbol(member).getCallSignatures().length > 0);
	return (
		name.startsWith('$$') ||
		[was, is].every(({ instance }) => instance.some(isOffered)) ||
		(what === 'removed' && has(was.instance, name)) ||
		(what === 'added' && has(is.instance, name))
	);
}

function propOf({ ts }: Releases, { props }: Component, wanted: string): TypeScript.Symbol | undefined {
	return partsOf(ts, props)
		.map((part) => part.getProperty(wanted))
		.find(Boolean);
}

/** The prop whose name says that it takes the place of a slot or event. */
export function replacementAmong(props: string[], role: Role, name: string): string | undefined {
	const plain = (text: string): string => text.toLowerCase().replace(/[-_:]/g, '');
	const wanted = role === 'event' ? `on${name}` : name === 'default' ? 'children' : name;
	// Svelte's types of elements list `on:click` beside `onclick`.
	return props.find((prop) => !prop.startsWith('on:') && plain(prop) === plain(wanted));
}

export const replaced = (role: Role, prop: string): Difference =>
	breaks('replaced', `was replaced by the ${role === 'event' ? 'callback' : 'snippet'} \`${prop}\``);

/** A slot that became a snippet, or an event that became a callback, is one change and not two. */
function withReplacements(
	releases: Releases,
	was: Component,
	is: Component,
	props: Difference[],
	others: Difference[]
): Difference[] {
	const offered = partsOf(releases.ts, is.props).flatMap((part) => part.getProperties());
	const replacements = new Set<string>();
	const moved = others.flatMap((difference): Difference[] => {
		const [step, deeper] = difference.path as [Step, Step?];
		if (difference.what !== 'removed' || deeper) return [difference];
		const wanted = replacementAmong(
			offered.map(({ name }) => name),
			step.role,
			step.name
		);
		const replacement = offered.find(({ name }) => name === wanted);
		if (!replacement) return [difference];
		replacements.add(replacement.name);
		// Content between the tags fills `children` too, unless it took values with `let:`.
		const slot = was.slots?.find(({ name }) => name === 'default');
		if (
			step.role === 'slot' &&
			step.name === 'default' &&
			releases.checker.getTypeOfSymbol(slot!).getProperties().length === 0
		)
			return [];
		const path = [{ ...step, is: releases.stepOf('prop', '', undefined, replacement).is }];
		return [{ ...replaced(step.role, replacement.name), path }];
	});
	return [
		...props.filter(
			({ what, path }) => !(what === 'added' && path.length === 1 && replacements.has(path[0]!.name))
		),
		...moved
	];
}

function compareBindings(releases: Releases, was: Component, is: Component): Difference[] {
	const now = is.bindings;
	if (!now) return [];
	// Before runes any prop could be bound, which did something only if the component wrote to it.
	const before = was.bindings ?? releases.writtenPropsOf(propsFileOf(releases, was));
	const about = (names: string[], difference: Difference): Difference[] =>
		names.flatMap((name) => {
			const [old, current] = [propOf(releases, was, name), propOf(releases, is, name)];
			return old && current
				? under(() => ({ ...releases.stepOf('prop', name, old, current), inherited: false }), [difference])
				: [];
		});
	const unbound = before.filter((name) => !now.includes(name));
	const bindable = was.bindings ? now.filter((name) => !before.includes(name)) : [];
	return [...about(unbound, breaks('unbound')), ...about(bindable, adds('bindable'))];
}

function propsFileOf(releases: Releases, { file, props }: Component): string | undefined {
	const nodes = props.getProperties().flatMap(({ declarations = [] }) => declarations);
	return [file, ...nodes.map((node) => releases.fileOf(node))]
		.find((each) => each?.endsWith('.svelte.d.ts'))
		?.slice(0, -'.d.ts'.length);
}
