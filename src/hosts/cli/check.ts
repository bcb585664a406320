import { GateError, explain } from '../../base/errors.ts';
import { writeFile } from '../../base/paths.ts';
import { plural } from '../../base/words.ts';
import { membersOf } from '../../options/selection.ts';
import type { Invocation, Selection } from '../../options/selection.ts';
import { withFailures } from '../../report/failures.ts';
import { formatNames, formats } from '../../report/formats.ts';
import type { Report, Status } from '../../report/report.ts';
import { run } from '../../run.ts';
import { colour, forPeople, print } from './terminal.ts';

export async function runCheck(invocation: Invocation, selection: Selection): Promise<Status> {
	const { format } = selection.settings.options;
	if (format === 'html')
		throw new GateError(`The check has no format "${format}". It has ${formatNames.join(', ')}.`);
	if (format === 'notes') await requireEarlierRelease(selection);
	const render = (report: Report): string => {
		// The notes hold no findings, so they cannot say why a run failed.
		if (format === 'notes' && report.status !== 'pass')
			print(formats.text(report, { colour: false, forPeople }), process.stderr);
		return formats[format](report, { colour, forPeople });
	};
	// A `patch` in the settings names the migration's file.
	const { fix, patch } = invocation.given;
	if (selection.settings.options.watch) {
		if (fix || patch) throw new GateError(`${fix ? '--fix' : '--patch'} cannot be used while watching.`);
		if (invocation.given['pack-dir']) throw new GateError('--pack-dir cannot be used while watching.');
		// One report a line, so that a script can tell where each ends.
		const show = (report: Report): void =>
			print(format === 'json' ? `${JSON.stringify(report)}\n` : render(report));
		return (await import('./watch.ts')).watchAndCheck(invocation, selection, show);
	}
	const { report, files } = fix
		? await (await import('./fix.ts')).checkAndFix(invocation)
		: { report: await run(invocation, selection) };
	const unwritten: string[] = [];
	if (patch) {
		const { patchFor, planRewrites } = await import('../../findings/fix/rewrites.ts');
		const { rewrites, skipped } = files
			? { rewrites: files, skipped: [] }
			: planRewrites(report.findings, selection.root);
		report.skipped.push(...skipped);
		try {
			writeFile(patch, patchFor(rewrites));
			invocation.log.info(`Wrote the edits to ${plural(rewrites.length, 'file')} to ${patch}.`);
		} catch (error) {
			// The report still has to say what `--fix` changed.
			unwritten.push(explain(error));
		}
	}
	const final = withFailures(report, unwritten);
	print(render(final));
	return final.status;
}

async function requireEarlierRelease(selection: Selection): Promise<void> {
	const ofMembers = (await membersOf(selection)).map(({ dir }) => selection.settingsFor(dir));
	if ([selection.settings, ...ofMembers].every(({ options }) => (options.against ?? 'none') === 'none'))
		throw new GateError(
			'--format notes needs a release to compare with. Pass --against npm:latest, --against <file>.tgz, or --against base with --base <branch>.'
		);
}
