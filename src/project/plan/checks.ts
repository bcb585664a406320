// The steps of a script that test or lint, and so change nothing that ships.
import { plainWords, splitVariables, withoutLauncher } from '../script-syntax/words.ts';
import { packagerFlags } from '../scripts.ts';
import type { Step } from '../scripts.ts';

const checkingCommand = new RegExp(
	`^(${[
		'vitest|jest|mocha|ava|uvu|tap|c8|nyc|tsd|tstyche|cypress|playwright (test|install)|(bun|deno) test|node --test',
		'eslint|oxlint|stylelint|xo|standard|markdownlint(-cli2)?|cspell|knip|biome (check|lint|ci)',
		'svelte-check|sv check|publint|attw|size-limit|(npm|pnpm|yarn) audit',
		'(prettier|oxfmt)( .*)? (--check|-c|--list-different|-l)|(tsc|tsgo)( .*)? --noEmit(?! false)'
	].join('|')})( |$)`
);

const checkingScript =
	/^(pre|post)?(tests?|lint|check|type-?check|e2e|coverage)([:_-]|$)|:(lint|check|type-?check)$/;

/** The steps that make the package. One that checks but may also write is kept, and may fail. */
export function withoutChecks(steps: Step[]): Step[] {
	return steps.flatMap((step): Step[] => {
		const { kind, text, script } = step;
		// publint and the gate itself are running already, and would only repeat the findings.
		if (kind === 'embedded') return [];
		// What the build option itself spells out is always run.
		if (kind !== 'shell' || script === undefined || packagerFlags(step)) return [step];
		const words = plainWords(text, process.platform, true) ?? (/[;&|\n]/.test(text) ? [] : text.split(/\s+/));
		const command = withoutLauncher(splitVariables(words).command, {}).join(' ');
		const isInCheck = checkingScript.test(script);
		if (checkingCommand.test(command))
			return !isInCheck && / --(fix|write)\b/.test(command) ? [{ ...step, optional: true }] : [];
		// `build:test` may run tests, or build an entry of helpers for tests.
		if (!isInCheck) return [script.endsWith(':test') ? { ...step, optional: true } : step];
		return /\b(compile|generate|codegen|gen|sync)\b/.test(text) ? [{ ...step, optional: true }] : [];
	});
}
