import * as core from '@actions/core';
import { parse } from 'jsonc-parser';
import { digest } from '../../base/hash.ts';
import { isRecord } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { shorten } from '../../base/words.ts';
import type { Report } from '../../report/report.ts';
import type { ActionStep } from './runner.ts';

/** The name of this job's check run and the key of its comment, which no other job of a matrix shares. */
export function identify(
	{ invocation, selection }: ActionStep,
	report: Report
): { name: string; key: string } {
	const { GITHUB_WORKFLOW, GITHUB_JOB, RUNNER_OS } = process.env;
	const { mode } = selection.settings.options;
	const { packages = [] } = invocation.given;
	const matrix = core.getInput('matrix');
	const dirs = packages.length > 0 ? report.packages.map(({ dir }) => dir).sort() : [];
	const labels = unique([...dirs, ...valuesIn(parse(matrix))]);
	const title = mode === 'check' ? 'svelte-gate' : `svelte-gate ${mode}`;
	return {
		name: labels.length > 0 ? `${title} (${shorten(labels.join(', '), 200)})` : title,
		key: digest([title, GITHUB_WORKFLOW, GITHUB_JOB, RUNNER_OS, packages, matrix]).slice(0, 12)
	};
}

/** Outside a matrix, the runner gives `null`. */
function valuesIn(value: unknown): string[] {
	if (isRecord(value) || Array.isArray(value)) return Object.values(value).flatMap(valuesIn);
	return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
		? [String(value)]
		: [];
}
