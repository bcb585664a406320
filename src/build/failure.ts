import type { Analyser } from '../analysis/analyser.ts';
import { kindOf } from '../core/file-kinds.ts';
import { uniqueBy } from '../core/lists.ts';
import { isUtf16, readBytes } from '../core/text.ts';
import type { Finding } from '../findings/finding.ts';
import type { Layout } from '../plan/layout.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { packagerFlags } from '../project/scripts.ts';
import { encodingFinding } from '../rules/encoding.ts';
import { scriptFinding } from './run-steps.ts';
import type { StepFailure } from './run-steps.ts';

/** The cause in the source where it can be found, and otherwise the script. */
export async function buildFailureFindings(
	pkg: PlannedPackage,
	failure: StepFailure,
	analyser: Analyser,
	layout: Layout
): Promise<Finding[]> {
	const readsSources = failure.step.kind === 'sync' || packagerFlags(failure.step);
	const causes = readsSources ? await sourceFindings(pkg, failure, analyser, layout) : [];
	return causes.length > 0 ? causes : [scriptFinding(pkg, failure)];
}

async function sourceFindings(
	{ pathOf, project }: PlannedPackage,
	{ output }: StepFailure,
	analyser: Analyser,
	layout: Layout
): Promise<Finding[]> {
	const { toolchain } = analyser;
	const sources = layout.sources().filter(({ shipped }) => kindOf(shipped));
	const misread = sources.filter(({ source }) => isUtf16(readBytes(source)));
	if (misread.length > 0) return misread.map(({ source }) => encodingFinding(pathOf(source)));
	if (output.includes('JSON') && readBytes(project.document.file).toString().startsWith('\uFEFF')) {
		return [
			encodingFinding(pathOf('package.json'), {
				message: 'This file starts with a byte-order mark, which the packager cannot read.',
				fix: 'Save it as UTF-8 without one.'
			})
		];
	}

	const components = sources
		.filter(({ shipped }) => kindOf(shipped) === 'component')
		.map(({ source }) => source);
	const causes = await analyser.ask(
		'diagnose',
		{ toolchain, components, output },
		'looking for the cause of the failed build'
	);
	// One broken Sass partial fails every component that uses it.
	return uniqueBy(causes, ({ file, message }) => `${file}\0${message}`).map(
		({ file, point, message, code }) => ({
			rule: 'build-failed',
			code,
			severity: 'error',
			message: `The build failed here. ${message}${code ? ` (${code})` : ''}`,
			fix: 'Correct this and run again: nothing else could be checked.',
			file: pathOf(file),
			...point
		})
	);
}
