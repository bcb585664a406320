import type { AppSummary } from '../collect/app/evidence.ts';
import type { Skip } from '../collect/collector.ts';
import type { EntryNames } from '../collect/ignores/entries.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import { severities } from '../rules/rule.ts';
import type { Severity } from '../rules/rule.ts';
import type { Autofix } from './edits.ts';

export interface Finding extends Autofix {
	rule: string;
	/** The compiler's, TypeScript's or publint's own code, where the finding is theirs. */
	code?: string;
	/** Which branch of the rule this is, where it is not the usual one. */
	variant?: string;
	severity: Severity;
	/** What it is about, apart from its wording. */
	subject: string;
	message: string;
	fix: string;
	/** From the git root, or from the package root for a tarball. */
	file: string;
	line?: number;
	column?: number;
	/** The text of the source line, for code frames. Never set for workspace findings. */
	excerpt?: string;
	/** For a finding in a shipped file: the key of `exports` through which consumers meet it. */
	entry?: string;
	/** Every entry that reaches it. Not in the report. */
	entries?: EntryNames[];
	/** On the notice that stands for a comment or an item of `ignore`. Not in the report. */
	ignore?: Ignore;
	/** The example that showed it. */
	example?: string;
	/** Findings of one rule with the same cause are rolled up into one. */
	cause?: string;
	/** Findings of one rule and group are one problem of the whole package, whatever their variants. */
	group?: string;
	/** In a group, the fix of the highest serves all. Otherwise only the highest of one cause are reported. */
	priority?: number;
	/** For a finding that stands for many: the places of the rest, as `path:line:column`. */
	others?: string[];
	/** With a base: whether the base lacks this finding. */
	new?: boolean;
	/** With a base: whether the file differs from it. */
	changed?: boolean;
}

export type Dropped = Pick<Finding, 'rule' | 'code' | 'subject' | 'file' | 'line' | 'column'>;

/** A `svelte-gate-ignore` comment, or an item of `ignore`. */
export interface Ignore {
	/** Absent for every rule. */
	rules?: string[];
	/** For a comment: the line that it silences. */
	line?: number;
	/** For an item: whether it drops a finding. */
	matches?: (finding: Finding) => boolean;
	/** For an item with `names`: whether it drops a break of the API, which need not be a finding. */
	matchesBreak?: (change: Dropped) => boolean;
	/** It gets no notice, whatever it silences. */
	isQuiet?: boolean;
	/** It may be meant for a package that this run leaves out. */
	isPartial?: boolean;
	/** What it silenced, once the settings have applied. */
	dropped?: Dropped[];
}

export interface Outcome {
	findings: Finding[];
	skipped: Skip[];
	/** Absent if no app was made. */
	app?: AppSummary;
	/** Absent if nothing was measured. */
	size?: Sizes;
	/** Why something could not be checked. */
	failure?: string;
}

/** New before known, worst first, changed files first, then in reading order. Locale-free, so that reports are the same everywhere. */
export function compareFindings(a: Finding, b: Finding): number {
	const byText = (x: string, y: string): number => (x < y ? -1 : x > y ? 1 : 0);
	return (
		Number(a.new === false) - Number(b.new === false) ||
		severities.indexOf(a.severity) - severities.indexOf(b.severity) ||
		Number(b.changed ?? false) - Number(a.changed ?? false) ||
		byText(a.file, b.file) ||
		(a.line ?? 0) - (b.line ?? 0) ||
		(a.column ?? 0) - (b.column ?? 0) ||
		byText(a.rule, b.rule) ||
		byText(a.message, b.message)
	);
}

export function locationOf({ file, line, column }: Pick<Finding, 'file' | 'line' | 'column'>): string {
	return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** How a package's new findings were told from known ones. */
export type Comparison =
	| { method: 'report'; base: string; fixed?: number; rebuilt?: true }
	| { method: 'diff'; base: string }
	| { method: 'none'; reason: string };

export type CacheState = 'hit' | 'miss' | 'skipped';

export interface ReportedFinding extends Finding {
	/** Absent for findings about the workspace as a whole. */
	package?: string;
	/** It is among those that fail the run. */
	fails?: true;
}
