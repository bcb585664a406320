import type { Analyser } from '../analysis/analyser.ts';
import type { Layout } from '../plan/layout.ts';
import type { BuildResult } from './run-steps.ts';
import { packagerFlags } from '../project/scripts.ts';
import { kindOf } from '../core/file-kinds.ts';
import type { Finding } from '../findings/finding.ts';
import { uniqueBy } from '../core/lists.ts';
import { isUtf16, readBytes } from '../core/text.ts';
import { lastLines, shorten } from '../core/words.ts';
import type { Job } from '../plan/planned-package.ts';
import { encodingFinding } from './preflight.ts';

type Failure = NonNullable<BuildResult['failure']>;

/** The cause in the source where it can be found, and otherwise the script. */
export async function buildFailureFindings(
	job: Job,
	failure: Failure,
	analyser: Analyser,
	layout: Layout
): Promise<Finding[]> {
	const readsSources = failure.step.kind === 'sync' || packagerFlags(failure.step);
	const causes = readsSources ? await sourceFindings(job, failure, analyser, layout) : [];
	return causes.length > 0 ? causes : [scriptFinding(job, failure)];
}

async function sourceFindings(
	{ pathOf, project, run }: Job,
	{ output }: Failure,
	analyser: Analyser,
	layout: Layout
): Promise<Finding[]> {
	run.log.step('Looking for the cause');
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

export function scriptFinding({ pathOf, project }: Job, { step, status, output }: Failure): Finding {
	const ending = typeof status === 'number' ? `exited with status ${status}` : `was ended by ${status}`;
	const withoutStack = output.split(/\r?\n/).filter((line) => line.trim() && !/^\s+at /.test(line));
	const tail = lastLines(withoutStack.map((line) => shorten(line, 200)).join('\n'), 12);
	return {
		rule: 'build-failed',
		severity: 'error',
		message: `\`${step.text}\` ${ending}${tail ? `. Its last output:\n${tail}` : ' and printed nothing.'}`,
		fix: 'Run the command yourself to see all of its output, or choose another with the build option.',
		file: pathOf('package.json'),
		...(step.script && project.document.locate(['scripts', step.script]))
	};
}
