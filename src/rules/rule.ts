// What a rule is: its documentation, its severities, the evidence that it needs, and a pure check.
import type { JsonPath } from '../base/json.ts';
import type { Point } from '../base/text.ts';
import type { Evidence } from '../collect/evidence.ts';
import type { Model } from '../collect/files/model.ts';

export const severities = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof severities)[number];

/** One case of a rule, with a severity or a fix of its own. */
export interface Variant {
	severity: Severity;
	/** Who breaks. A witness in the tests shows it, unless the rule is exempt. */
	breaks?: string;
	/** What sets it apart from the rule's usual variant. */
	when?: string;
}

export const error = (breaks?: string, when?: string): Variant => ({ severity: 'error', breaks, when });
export const warning = (breaks?: string, when?: string): Variant => ({ severity: 'warning', breaks, when });
export const notice = (when?: string): Variant => ({ severity: 'notice', when });

/** Why a rule may give errors or warnings without a witness. */
export const exemptions = {
	repository: 'It is about the repository, which no consumer sees.',
	disclosure: 'No consumer breaks: the harm is to the author, whose credentials become public.',
	limit: 'The project set the limit itself.',
	packager: "It is one of svelte-package's own rules.",
	tool: "It reports what the project's own tool says."
};

export type Location =
	/** A key of the published package.json. */
	| { key: JsonPath }
	/** A shipped file, which is traced to its source. `point` is a place in that source, if it is known already. */
	| { file: string; offset?: number; point?: Point }
	/** A file of the repository, by the path that the report gives it. */
	| { source: string; point?: Partial<Point> };

/** A change to the published manifest, at a key that it has. */
export type ManifestChange = { key: JsonPath } & (
	| { set: unknown }
	/** To a list. */
	| { append: string }
	/** To an object: before one of its keys, or at its end. */
	| { add: [name: string, value: string]; before?: string }
	/** Within its object. */
	| { moveTo: 'top' | 'end' }
);

/** A finding as its rule reports it, before it is traced to its source. */
export interface RuleFinding<VariantName extends string = never> {
	/** Absent for the usual one. */
	variant?: VariantName;
	/**
	 * What it is about, such as a specifier, a name or a key. With the rule, the file and the text of the line, it
	 * identifies the finding across commits. So it holds no wording, no count and no line number.
	 */
	subject: string;
	/** What is wrong, with the names and versions in it. */
	message: string;
	/** What to write. */
	fix: string;
	at: Location;
	/** The compiler's, TypeScript's or publint's own code. */
	code?: string;
	/** Only where an option or another tool decides it. */
	severity?: Severity;
	/** The key of `exports` that leads to it, where that is not simply the one that leads to its file. */
	entry?: string;
	/** The example that showed it, by the path that the report gives it. */
	example?: string;

	// A rule reports every place, since only the settings know which are ignored. These say how places are merged afterwards.
	/** The findings of one variant with the same cause are shown as one. */
	cause?: string;
	/** The findings of one group are one problem of the whole package, whatever their variants. */
	group?: string;
	/** In a group, the fix of the highest serves all. Otherwise only the highest of one cause are reported. */
	priority?: number;

	// These become the edits of `--fix`. Give them only where one answer is right.
	changes?: ManifestChange[];
	/** The specifiers that the message and the fix quote, so that they can be put as the source has them. */
	specifier?: { shipped: string; wanted?: string };
	/** An import that lacks the keyword `type`, if TypeScript says that the name is one. */
	missingName?: { specifier: string; name: string };
}

/** The evidence that a rule needs, and whatever else was gathered. */
export type EvidenceWith<Need extends keyof Evidence> = Pick<Evidence, Need> & Partial<Evidence>;

export interface Rule<Need extends keyof Evidence = keyof Evidence, VariantName extends string = string> {
	id: string;
	summary: string;
	why: string;
	fix: string;
	exempt?: keyof typeof exemptions;
	variants: Record<VariantName, Variant> & { usual: Variant };
	/** Its findings keep an annotation each, however many look alike. */
	reportsEachLine?: true;
	/** It reports what a run showed, so it leaves a file to any rule that names the cause there. */
	yieldsToOthers?: true;
	/** Without any of these the rule does not run, and is listed as skipped. */
	needs: Need[];
	check(evidence: EvidenceWith<Need>): RuleFinding<NoInfer<VariantName>>[];
	/** The shipped files in which other rules' findings would only follow from this one's. */
	explains?(evidence: EvidenceWith<Need>): Iterable<string>;
}

export const defineRule = <Need extends keyof Evidence, VariantName extends string>(
	rule: Rule<Need, VariantName>
): Rule<Need, VariantName> => rule;

/** The first of these keys that the manifest has: where to show a finding about a key that it lacks. */
export function nearestKey({ manifest }: Model, ...keys: string[]): Location {
	return { key: [[...keys, 'name'].find((key) => key in manifest) ?? 'name'] };
}
