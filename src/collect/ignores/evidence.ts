import type { Point } from '../../base/text.ts';

export const ignoreKeyword = 'svelte-gate-ignore';

/** A `svelte-gate-ignore` comment. */
export interface IgnoreComment {
	point: Point;
	/** The rules as it names them, each perhaps with a `/code`. */
	rules: string[];
	/** The line whose findings it drops. */
	line: number;
}

/** A comment, or an item of the `ignore` setting, that has silenced nothing. */
export interface UnusedIgnore {
	kind: 'comment' | 'setting';
	/** The rule that a comment names, or what an item selects. Empty if it names no rule. */
	subject: string;
	/** If the subject is no rule: a sentence that offers the nearest, or nothing. */
	unknown?: { suggestion: string };
	file: string;
	point?: Point;
}
