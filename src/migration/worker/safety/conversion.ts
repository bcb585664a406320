import { originOfTag } from '../../../base/syntax/origins.ts';
import type { Origin } from '../../../base/syntax/origins.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Concern } from '../../report.ts';
import type { Effect, Returned } from '../export-effects.ts';
import type { Ancestors } from '../listeners.ts';
import { targetOf } from '../relations.ts';
import type { Target, PropUse } from '../relations.ts';
import type { Component, Variable } from '../values/component.ts';
import { isComponentTag } from '../values/nodes.ts';

/** A mutation at least `depth` members below a prop. With `ifCertain`, one of unknown depth does not count. */
export interface Mutation {
	prop: string;
	depth: number;
	ifCertain: boolean;
}

/** What other files must do for a risk to be real. With `orUnseen`, callers in other packages are assumed to. */
export type Condition =
	| ({ is: 'mutated'; orExternal: boolean } & Mutation)
	| { is: 'reset' | 'bound-to-undefined' | 'bound' | 'outlived'; prop: string }
	| { is: 'passed-stateful-code'; prop: string; orExternal: boolean }
	| { is: 'context-has-stateful-code'; key: string }
	| { is: 'gets-context' | 'holds-objects'; origin: Origin }
	| { is: 'call-returns'; origin: Origin; results: Returned[] }
	| { is: 'all'; of: Condition[] }
	| { is: 'passed'; prop: string; orExternal?: boolean }
	| { is: 'child-uses'; target: Target; prop: string; uses: PropUse[] }
	| { is: 'call-has-effect'; origin: Origin; effects: Effect[] }
	| { is: 'snippet-clashes'; target: Target; name: string }
	| { is: 'intercepted'; event: string; ancestors: Ancestors }
	| { is: 'slot-selected'; name: string }
	| { is: 'passed-content' | 'passed-let' };

/** A change that is not known to be safe. Its text says what will behave differently, and what to write. */
export interface Risk extends Concern {
	when?: Condition;
}

/** One component's conversion, as each check sees it. */
export interface Conversion {
	before: Component;
	after: Component;
	/** The rune that now declares each top-level name. */
	runes: Map<string, string>;
	warn: (at: Node | undefined, text: string, when?: Condition) => void;
	/** The source of a node of the original, shortened and in backticks. */
	quote: (node: Node) => string;
}

/** The condition that the child uses the prop in one of these ways. */
export function ifChildUses(
	component: Component,
	attribute: Node,
	...uses: PropUse[]
): Condition | undefined {
	const tag = component.parentOf(attribute);
	const prop = attribute.type === 'Attribute' || attribute.type === 'BindDirective' ? attribute.name : '*';
	return isComponentTag(tag) ? { is: 'child-uses', target: targetOf(component, tag), prop, uses } : undefined;
}

export const allOf = (...conditions: (Condition | undefined)[]): Condition => ({
	is: 'all',
	of: conditions.filter((each) => each !== undefined)
});

/** The condition that an imported store is not declared with a primitive. */
export function ifHoldsObjects(component: Component, store: Variable): Condition | undefined {
	const origin = originOfTag(store.name, [component.root]);
	return origin && { is: 'holds-objects', origin };
}
