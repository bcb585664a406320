import type { Severity } from '../../findings/finding.ts';

/** One branch of a rule, with a severity or a fix of its own. A rule has no other way to be loud. */
export interface Variant {
	severity: Severity;
	/** Who breaks. A witness in the tests shows it, unless the rule is exempt. */
	breaks?: string;
	/** What sets it apart from the rule's usual variant. */
	when?: string;
}

/** Why a rule may be loud without a witness. */
export const exemptions = {
	repository: 'It is about the repository, which no consumer sees.',
	disclosure: 'No consumer breaks: the harm is to the author, whose credentials become public.',
	packager: "It is one of svelte-package's own rules.",
	tool: "It passes on what the project's own tool says."
};

export interface RuleInfo {
	summary: string;
	why: string;
	fix: string;
	exempt?: keyof typeof exemptions;
	variants: { usual: Variant } & Record<string, Variant>;
}

export const error = (breaks?: string, when?: string): Variant => ({ severity: 'error', breaks, when });
export const warning = (breaks?: string, when?: string): Variant => ({ severity: 'warning', breaks, when });
export const notice = (when?: string): Variant => ({ severity: 'notice', when });
