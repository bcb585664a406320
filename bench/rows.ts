// The rows of the libraries' table, by the names that ROWS takes.
import { exampleCount } from './library.ts';

export const figure = ({ seconds, megabytes = 0 }) =>
	`${seconds.toFixed(seconds < 10 ? 2 : 1)} s${megabytes ? `, ${megabytes.toFixed(0)} MB` : ''}`;
export const ratio = (ours, theirs) =>
	`${(ours.seconds / theirs.seconds).toFixed(ours.seconds < theirs.seconds / 10 ? 3 : 2)}×`;

export const tools = ['packager', 'publint', 'check'];
const threeTools = (results) => ({
	seconds: tools.reduce((sum, tool) => sum + results[tool].seconds, 0),
	megabytes: Math.max(...tools.map((tool) => results[tool].megabytes))
});
const againstPackager = (result, { packager }) => `**${ratio(result, packager)}** (${figure(result)})`;

/** `runs` are those of library.ts that the cell reads, and those whose cache entries they start from. */
const row = (title: string, runs: string[], cell: (results) => string) => ({ title, runs, cell });

const timed = (title: string, run: string, ...earlier: string[]) =>
	row(title, ['packager', run, ...earlier], (results) => againstPackager(results[run], results));

const addedToCacheHit = (title: string, run: string, edit: string) =>
	row(title, ['packager', 'again', edit, run], (results) =>
		againstPackager({ seconds: Math.max(0, results[run].seconds - results.again.seconds) }, results)
	);

const rows = {
	packager: row('`svelte-package` alone', ['packager'], ({ packager }) => figure(packager)),
	tools: row('The three tools', tools, (results) => figure(threeTools(results))),
	cold: timed('Cold', 'cold'),
	examples: timed(`Cold, with ${exampleCount} examples`, 'examples'),
	size: row('Added to a cold run by `size`', ['packager', 'cold', 'size'], (results) =>
		againstPackager({ seconds: Math.max(0, results.size.seconds - results.cold.seconds) }, results)
	),
	sizeAgain: timed('Same commit again, with `size`', 'sizeAgain', 'size'),
	again: timed('Same commit again', 'again'),
	docs: timed('Docs changed', 'docs'),
	component: timed('A component edited, same declaration', 'component'),
	body: timed('A `.ts` function body edited', 'body'),
	prop: timed('A component edited, with a new prop', 'prop'),
	newComponent: timed('A new component', 'newComponent'),
	version: timed('A version bump', 'version'),
	settings: timed('A change of settings', 'settings'),
	watching: timed('Watch mode, from a save to the report', 'watching'),
	sameApi: addedToCacheHit('Added by comparing with the base, same declarations', 'sameApi', 'component'),
	otherApi: addedToCacheHit('Added by comparing with the base, changed declarations', 'otherApi', 'prop'),
	actionCold: timed('The action, cold', 'actionCold'),
	actionAgain: timed('The action, same commit again', 'actionAgain', 'actionCold'),
	actionEdited: timed('The action, a pull request that edits a component', 'actionEdited', 'actionCold'),
	coldToTools: row(
		'Cold, relative to the three tools',
		[...tools, 'cold'],
		(results) => `**${ratio(results.cold, threeTools(results))}**`
	),
	own: row('svelte-gate alone, without a build', ['packager', 'own'], ({ own }) => figure(own))
};

/** `ROWS=targets` stands for the rows that have a target, with their baselines. */
const targets =
	'packager tools cold coldToTools again docs component prop newComponent version settings watching'.split(
		' '
	);

export function chooseRows(given = Object.keys(rows)) {
	const names = given.flatMap((name) => (name === 'targets' ? targets : name));
	const unknown = names.find((name) => !Object.hasOwn(rows, name));
	if (unknown) throw new Error(`ROWS has "${unknown}", but the rows are ${Object.keys(rows).join(', ')}.`);
	return names.map((name) => rows[name]);
}
