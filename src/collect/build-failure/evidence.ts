import type { Exit } from '../../base/process/run.ts';
import type { Point } from '../../base/text.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import type { Step } from '../../project/scripts.ts';

export type StepFailure = Exit & { step: Step };

/** Why a build failed: the line of a source where that is known, and otherwise the script. */
export type BuildFailure = { file: string; point?: Point } & (
	| { kind: 'source'; message: string; code?: string }
	| { kind: 'script'; command: string; status: Exit['status']; output: string }
);

export const scriptFailure = (
	{ pathOf, project }: PlannedPackage,
	{ step, status, output }: StepFailure
): BuildFailure => ({
	kind: 'script',
	command: step.text,
	status,
	output,
	file: pathOf('package.json'),
	point: step.script ? project.document.locate(['scripts', step.script]) : undefined
});
