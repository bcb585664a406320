import { GateError } from '../../base/errors.ts';
import { writeFile } from '../../base/paths.ts';
import { plural } from '../../base/words.ts';
import { migrate } from '../../migration/migrate.ts';
import type { Migration } from '../../migration/migrate.ts';
import { renderPatch } from '../../migration/patch.ts';
import { renderMigrationHtml } from '../../migration/render/html.ts';
import { renderMigrationMarkdown } from '../../migration/render/markdown.ts';
import { renderMigrationText } from '../../migration/render/text.ts';
import type { Options } from '../../options/schema.ts';
import type { Invocation, Selection } from '../../options/selection.ts';
import { byteLimits } from '../../report/markdown-text.ts';
import { renderMarkdown } from '../../report/markdown.ts';
import { renderJson } from '../../report/report.ts';
import type { Status } from '../../report/report.ts';
import { colour, forPeople, print } from './terminal.ts';

const bytes = byteLimits.jobSummary / 2;

const renderers: Partial<Record<Options['format'], (migration: Migration) => string>> = {
	text: ({ report }) => forPeople(renderMigrationText(report, colour)),
	json: ({ report }) => renderJson(report),
	markdown: ({ report, added }) =>
		(added ? `${renderMarkdown(added, { bytes })}\n` : '') + renderMigrationMarkdown(report, { bytes }),
	html: renderMigrationHtml
};

export async function runMigration(invocation: Invocation, selection: Selection): Promise<Status> {
	const { format, patch } = selection.settings.options;
	const render = renderers[format];
	if (!render)
		throw new GateError(
			`The migration report has no format "${format}". It has ${Object.keys(renderers).join(', ')}.`
		);
	const foreign = (['watch', 'fix'] as const).find((name) => invocation.given[name]);
	if (foreign) throw new GateError(`--${foreign} belongs to \`svelte-gate check\`.`);
	const migration = await migrate(invocation, selection);
	if (patch) {
		writeFile(patch, renderPatch(migration));
		invocation.log.info(`Wrote ${plural(migration.report.counts.automatic, 'conversion')} to ${patch}.`);
	}
	print(render(migration));
	return migration.report.status;
}
