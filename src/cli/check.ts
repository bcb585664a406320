import type { Request, Site } from '../options/selection.ts';
import { bundleIdentity } from '../core/bundle.ts';
import { GateError } from '../core/errors.ts';
import { gate } from '../gate/gate.ts';
import type { Options } from '../options/schema.ts';
import { renderCommands } from '../report/commands.ts';
import { byteLimits } from '../report/markdown-text.ts';
import { renderMarkdown } from '../report/markdown.ts';
import { renderJson } from '../report/report.ts';
import type { Report, Status } from '../report/report.ts';
import { renderSarif } from '../report/sarif.ts';
import { renderText } from '../report/text.ts';
import { colour, forPeople, print } from './terminal.ts';

const renderers: Partial<Record<Options['format'], (report: Report) => string>> = {
	text: (report) => forPeople(renderText(report, colour)),
	json: renderJson,
	markdown: (report) => renderMarkdown(report, { bytes: byteLimits.jobSummary }),
	sarif: (report) => renderSarif(report, bundleIdentity().version),
	github: renderCommands
};

export async function runCheck(request: Request, site: Site): Promise<Status> {
	const { format } = site.settings.options;
	const render = renderers[format];
	if (!render)
		throw new GateError(`The check has no format "${format}". It has ${Object.keys(renderers).join(', ')}.`);
	if (request.given.patch) throw new GateError('--patch belongs to `svelte-gate migration`.');
	if (site.settings.options.watch) {
		// One report a line, so that a script can tell where each ends.
		const show = (report: Report): void =>
			print(format === 'json' ? `${JSON.stringify(report)}\n` : render(report));
		return (await import('./watch.ts')).watchAndCheck(request, site, show);
	}
	const report = await gate(request, site);
	print(render(report));
	return report.status;
}
