import { bundleIdentity } from '../base/process/bundle.ts';
import { renderNotes } from './api/notes.ts';
import { renderCommands } from './commands.ts';
import { byteLimits } from './markdown-text.ts';
import { renderMarkdown } from './markdown.ts';
import { renderJson } from './report.ts';
import type { Report } from './report.ts';
import { renderSarif } from './sarif.ts';
import { renderText } from './text.ts';

/** What a format may ask of the place where it is printed. */
export interface Display {
	colour: boolean;
	/** Makes text for people safe for whatever else reads the stream. */
	forPeople: (text: string) => string;
}

/** Every value of the `format` option for a check. The option and the help are derived from this. */
export const formats = {
	text: (report, { colour, forPeople }) => forPeople(renderText(report, colour)),
	json: renderJson,
	markdown: (report) => renderMarkdown(report, { bytes: byteLimits.jobSummary }),
	sarif: (report) => renderSarif(report, bundleIdentity().version),
	github: renderCommands,
	notes: (report, { forPeople }) => forPeople(renderNotes(report))
} satisfies Record<string, (report: Report, display: Display) => string>;

export const formatNames = Object.keys(formats) as (keyof typeof formats)[];
