import type { Severity } from '../core/finding.ts';
import type { Model } from '../model/model.ts';
import { catalogue } from './catalogue.ts';
import { compileProblems } from './compile.ts';
import { exportsProblems } from './exports.ts';
import { importMetaProblems, kitProblems, svelteProblems } from './framework.ts';
import { publintProblems } from './publint.ts';
import type { Problem, Rule } from './rule.ts';
import { targetProblems } from './targets.ts';

const rules: Rule[] = [
	compileProblems,
	exportsProblems,
	targetProblems,
	svelteProblems,
	kitProblems,
	importMetaProblems,
	publintProblems
];

export type GradedProblem = Problem & { severity: Severity };

export function runRules(model: Model): GradedProblem[] {
	return rules.flatMap((rule) => rule(model)).map((problem) => grade(model, problem));
}

/** A fault that no entry point leads to breaks nobody yet, so it is one step milder. */
function grade(model: Model, problem: Problem): GradedProblem {
	const severity = problem.severity ?? catalogue[problem.rule].severity;
	if ('key' in problem.at || model.reached.has(problem.at.file)) return { ...problem, severity };
	return {
		...problem,
		severity: severity === 'error' ? 'warning' : 'notice',
		message: `${problem.message} No entry point reaches this file.`
	};
}
