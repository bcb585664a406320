import type { Origin } from '../../../base/syntax/origins.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Effect } from '../helpers.ts';
import type { Surroundings } from '../listeners.ts';
import type { Target, Treatment } from '../relations.ts';
import type { Component } from '../values/component.ts';

/** What other files must do for a doubt to stand. */
export type Condition =
	| { is: 'changed-in-place'; prop: string; depth: number; orUnseen: boolean; ifCertain: boolean }
	| {
			is: 'reset' | 'bound-to-undefined' | 'bound' | 'given' | 'given-reader';
			prop: string;
			orUnseen?: boolean;
	  }
	| { is: 'child-treats'; target: Target; prop: string; treatments: Treatment[] }
	| { is: 'call-does'; origin: Origin; effects: Effect[] }
	| { is: 'snippet-clashes'; target: Target; name: string }
	| { is: 'intercepted'; event: string; around: Surroundings }
	| { is: 'slot-selected'; name: string }
	| { is: 'given-content' | 'given-let' };

/** A part of the conversion that is not of a shape known to be safe. */
export interface Doubt {
	/** In the original file. */
	line?: number;
	/** What will change, and what to write. */
	text: string;
	when?: Condition;
}

/** One component's conversion, as each check sees it. */
export interface Conversion {
	before: Component;
	after: Component;
	/** The rune that now declares each top-level name. */
	runes: Map<string, string>;
	doubt: (at: Node | undefined, text: string, when?: Condition) => void;
	/** A node of the original, shortened and in backticks. */
	quote: (node: Node) => string;
}
