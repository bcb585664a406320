// A declaration may allow what a component no longer reads, and leave out what it dispatches. Its source tells.
import type { ComponentInterface } from '../../../base/syntax/component-interface.ts';
import { breaks, isBreak, pairByKey } from '../difference.ts';
import type { Difference, Step } from '../difference.ts';
import { exportStep, interfaceStep } from './code.ts';
import type { Code } from './code.ts';
import { replaced, replacementAmong } from './components.ts';
import type { TypedComparison } from './releases.ts';

interface ComponentPair {
	path: Step[];
	was: string;
	is: string;
}

function componentPairs(was: Code, is: Code, modules: ComponentPair, above: string[] = []): ComponentPair[] {
	const [before, now] = [was.moduleOf(modules.was), is.moduleOf(modules.is)];
	return pairByKey(before.names, now.names).flatMap(([name, old, current]) => {
		if (!old || !current) return [];
		const path = [...modules.path, exportStep(name, old, current)];
		if (old.namespace && current.namespace && !above.includes(old.namespace))
			return componentPairs(was, is, { path, was: old.namespace, is: current.namespace }, [
				...above,
				old.namespace
			]);
		return old.component && current.component ? [{ path, was: old.component, is: current.component }] : [];
	});
}

/** Adds to `known` each prop, slot and event that a component lost, where they do not already say so. */
export function withLossesInSource(
	was: Code,
	is: Code,
	entries: TypedComparison['entries'],
	known: Difference[]
): Difference[] {
	const settled = new Map<Difference, Difference>();
	const added = entries
		.flatMap(({ step, ...files }) => componentPairs(was, is, { path: [step], ...files }))
		.filter((pair) => was.textOf(pair.was) !== is.textOf(pair.is))
		.flatMap((pair) => {
			const [before, now] = [was.interfaceOf(pair.was), is.interfaceOf(pair.is)];
			if (!before || !now) return [];
			const stepIn = ({ path }: Difference): Step | undefined => path[pair.path.length];
			const own = known.filter(
				(each) => stepIn(each) && pair.path.every(({ name }, index) => each.path[index]!.name === name)
			);
			const about = (role: Step['role'], name: string): Difference[] =>
				own.filter((each) => stepIn(each)!.role === role && stepIn(each)!.name === name);

			// Rest props cannot be bound, and a prop without a default that is neither declared nor spread has lost its use.
			const restWillNotDo = (name: string): boolean => {
				const old = now.props.has(name) ? undefined : before.props.get(name);
				if (!old || old.mayBeMember) return false;
				return (
					(old.isBindable && now.usesRunes) || (!was.hasDefault(pair.was, name) && !is.spreadsRest(pair.is))
				);
			};
			for (const each of own) {
				const { role, name, inherited } = stepIn(each)!;
				const isInDoubt = each.effect === 'unsure' && each.mayBeRemoved && each.path.at(-1) === stepIn(each);
				if (
					isInDoubt &&
					role === 'prop' &&
					!inherited &&
					(!takes(now, name) || (!each.skipped && restWillNotDo(name)))
				)
					settled.set(each, { ...breaks('removed'), path: each.path });
			}

			const losses = [...lostProps(before, now), ...lostSlots(before, now)];
			const isSilent = !is.mayDispatchAnything(pair.is);
			if (isSilent) losses.push(...lostEvents(before, now));
			// Where a declaration names events that the source does not, those are the ones that it dispatched.
			const areDeclared = own.some(
				(each) => stepIn(each)!.role === 'event' && !before.events.has(stepIn(each)!.name)
			);
			if (isSilent && now.usesRunes && !areDeclared && was.mayDispatchAnything(pair.was))
				losses.push(['event', '', 0, breaks('removed', 'are no longer dispatched, so `on:` hears nothing')]);

			return losses.flatMap(([role, name, offset, loss]) => {
				const same = about(role, name).filter((each) => each.path.at(-1) === stepIn(each));
				const isTold = (each: Difference): boolean =>
					settled.has(each) || (isBreak(each) && /^(removed|replaced)$/.test(each.what));
				if (same.some(isTold)) return [];
				const step = interfaceStep(was, is, role, name, { file: pair.was, offset });
				step.unstable ||= same.some((each) => stepIn(each)!.unstable);
				const difference = { ...loss, path: [...pair.path, step] };
				// How the type of something that is gone changed no longer matters.
				for (const each of about(role, name)) settled.set(each, difference);
				return [difference];
			});
		});
	return [...new Set([...known.map((each) => settled.get(each) ?? each), ...added])];
}

type Loss = [role: 'prop' | 'slot' | 'event', name: string, offset: number, Difference];

/** A slot also takes the snippet of its name. */
const takes = ({ props, slots, takesRest }: ComponentInterface, name: string): boolean =>
	takesRest || props.has(name) || slots.has(name === 'children' ? 'default' : name);

const lostProps = (was: ComponentInterface, is: ComponentInterface): Loss[] =>
	[...was.props]
		.filter(([name, { isRead, mayBeMember }]) => isRead && !mayBeMember && !takes(is, name))
		.map(([name, { offset }]) => ['prop', name, offset, breaks('removed')]);

const lostSlots = (was: ComponentInterface, is: ComponentInterface): Loss[] =>
	[...was.slots]
		.filter(([name]) => !(name === 'default' ? takes(is, 'children') : is.slots.has(name)))
		.map(([name, offset]) => lossOf('slot', name, offset, is));

const lostEvents = (was: ComponentInterface, is: ComponentInterface): Loss[] =>
	[...was.events]
		.filter(([name]) => !is.events.has(name))
		.map(([name, offset]) => lossOf('event', name, offset, is));

function lossOf(role: 'slot' | 'event', name: string, offset: number, is: ComponentInterface): Loss {
	const replacement = replacementAmong([...is.props.keys()], role, name);
	return [role, name, offset, replacement ? replaced(role, replacement) : breaks('removed')];
}
