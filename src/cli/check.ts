import { GateError } from '../core/errors.ts';
import { gate } from '../gate/gate.ts';
import type { Invocation, Selection } from '../options/selection.ts';
import { formatNames, formats } from '../report/formats.ts';
import type { Report, Status } from '../report/report.ts';
import { colour, forPeople, print } from './terminal.ts';

export async function runCheck(invocation: Invocation, selection: Selection): Promise<Status> {
	const { format } = selection.settings.options;
	if (format === 'html')
		throw new GateError(`The check has no format "${format}". It has ${formatNames.join(', ')}.`);
	const render = (report: Report): string => formats[format](report, { colour, forPeople });
	if (invocation.given.patch) throw new GateError('--patch belongs to `svelte-gate migration`.');
	if (selection.settings.options.watch) {
		// One report a line, so that a script can tell where each ends.
		const show = (report: Report): void =>
			print(format === 'json' ? `${JSON.stringify(report)}\n` : render(report));
		return (await import('./watch.ts')).watchAndCheck(invocation, selection, show);
	}
	const report = await gate(invocation, selection);
	print(render(report));
	return report.status;
}
