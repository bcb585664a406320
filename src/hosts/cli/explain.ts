// `svelte-gate explain`: what docs/rules.md says, for a terminal.
import { GateError } from '../../base/errors.ts';
import { suggestion } from '../../base/words.ts';
import { rules } from '../../rules/judge.ts';
import { exemptions } from '../../rules/rule.ts';
import type { Rule } from '../../rules/rule.ts';

/** The page of each rule, or the list of all rules if none is named. */
export function explainRules(typed: string[]): string {
	return `${typed.length > 0 ? typed.map(findRule).map(pageOf).join('\n\n\n') : listOfRules()}\n`;
}

function findRule(typed: string): Rule {
	// Reports and settings may add a tool's own code, as in `compile-warning/a11y_missing_attribute`.
	const id = typed.trim().toLowerCase().split('/')[0]!;
	const rule = rules.get(id);
	if (rule) return rule;
	const ids = [...rules.keys()];
	const containing = id ? ids.filter((each) => each.includes(id)) : [];
	const hint =
		suggestion(id, ids) || (containing.length > 0 ? ` Did you mean one of ${containing.join(', ')}?` : '');
	throw new GateError(`There is no rule "${typed}".${hint} \`svelte-gate explain\` lists the rules.`);
}

function listOfRules(): string {
	const width = Math.max(...[...rules.keys()].map((id) => id.length));
	const rows = [...rules.values()].map(
		({ id, variants, summary }) => `${id.padEnd(width)}  ${variants.usual.severity.padEnd(7)}  ${summary}`
	);
	return [...rows, '', '`svelte-gate explain <rule>` says why a rule matters, and the fix.'].join('\n');
}

function pageOf({ id, summary, why, fix, variants, exempt }: Rule): string {
	const cases = Object.values(variants).flatMap(({ severity, when = 'Usually', breaks }) => [
		`  ${severity.padEnd(7)}  ${when}`,
		...(breaks ? [`           Who breaks: ${breaks}`] : [])
	]);
	return [
		`${id}\n  ${summary}`,
		`Why it matters\n  ${why}`,
		['Severity', ...cases, ...(exempt ? [`  ${exemptions[exempt]}`] : [])].join('\n'),
		`Fix\n  ${fix}`
	].join('\n\n');
}
