// Release notes, from comparisons of declarations that are written by hand.
import { marked } from 'marked';
import { beforeAll, expect, test } from 'vitest';
import { readRelease } from '../../src/collect/api/release.ts';
import { replacementAmong } from '../../src/collect/api/worker/components.ts';
import { renderNotes } from '../../src/report/api/notes.ts';
import { cli } from '../support/cli.ts';
import { install, scratch, write } from '../support/library.ts';
import { compareReleasesInProcess } from '../support/releases.ts';
import { exporting, tarball, untooled } from './kiln.ts';

let home;
beforeAll(() => {
	home = scratch();
	install(home);
	write(home, { 'package.json': { type: 'module' } });
});

const legacy = (name, props, events = '', slots = '') => `import { SvelteComponent } from 'svelte';
export type ${name}Props = { ${props} };
export type ${name}Events = { ${events} };
export type ${name}Slots = { ${slots} };
export default class ${name} extends SvelteComponent<${name}Props, ${name}Events, ${name}Slots> {}`;
const runes = (name, props) => `import type { Component, Snippet } from 'svelte';
declare const ${name}: Component<{ ${props} }>;
export default ${name};`;

/** Each component is exported from the main entry, from a second one, and by its own path. */
function release(svelte, components) {
	const names = Object.keys(components);
	const index = names.map((name) => `export { default as ${name} } from './${name}.svelte';`).join('\n');
	const files = { 'index.d.ts': index, 'index.js': index };
	const main = { types: './index.d.ts', svelte: './index.js' };
	const exports = { '.': main, './all': main };
	for (const name of names) {
		Object.assign(files, { [`${name}.svelte`]: '', [`${name}.svelte.d.ts`]: components[name] });
		exports[`./${name}.svelte`] = { types: `./${name}.svelte.d.ts`, svelte: `./${name}.svelte` };
	}
	const dir = scratch();
	write(dir, files);
	return readRelease(
		dir,
		{ name: 'kiln', exports, peerDependencies: { svelte } },
		Object.keys(files),
		String
	);
}

const notesOf = (changes) =>
	renderNotes({
		status: 'pass',
		skipped: [],
		packages: [{ name: 'kiln', api: { against: '1.0.0', changes } }]
	});

test('a move to runes takes one line for each cause', async () => {
	const close = 'close: CustomEvent<null>';
	const was = release('^4.0.0', {
		Card: legacy('Card', 'is_open?: boolean; title_text?: string; tone?: string', close, 'header: {}'),
		Menu: legacy('Menu', 'dense?: boolean; tone?: string', close)
	});
	const is = release('^5.0.0', {
		Card: runes('Card', 'isOpen?: boolean; titleText?: string; onclose?: () => void; header?: Snippet'),
		Menu: runes('Menu', 'compact?: boolean; onclose?: () => void')
	});
	expect(notesOf(await compareReleasesInProcess(was, is, home))).toMatchInlineSnapshot(`
		"### Breaking changes

		- The peer range of \`svelte\` is now \`^5.0.0\` instead of \`^4.0.0\`, which no longer allows 4.0.0.
		- **\`Card\`, \`Menu\`**
		  - An event is now a callback prop: \`<Card on:close={…} />\` → \`<Card onclose={…} />\`.
		  - The prop \`tone\` was removed.
		  - Can no longer be used as a type.
		- **\`Card\`**
		  - 2 props were renamed: \`<Card is_open={…} />\` → \`<Card isOpen={…} />\`. Likewise \`title_text\` → \`titleText\`.
		  - A slot is now a snippet: \`<div slot="header">\` → \`{#snippet header(…)}\`.
		- **\`Menu\`**: The prop \`dense\` was removed.
		- 6 types of components' props, events and slots were removed: \`CardProps\`, \`CardEvents\`, \`CardSlots\` and 3 more. For props, use \`ComponentProps<typeof Component>\`.

		### Additions

		- **\`Menu\`**: The prop \`compact\` was added.
		"
	`);
});

test('renames are paired also where the changes only count them', async () => {
	const card = (prefix) => ({
		Card: runes('Card', Array.from({ length: 22 }, (_, index) => `${prefix}${index}?: string`).join(';'))
	});
	const changes = await compareReleasesInProcess(release('5', card('a_b')), release('5', card('aB')), home);
	expect(notesOf(changes)).toMatch(/^### Breaking changes\n\n.*22 props were renamed.*`a_b21` → `aB21`\.\n$/);
});

const change = (owner, kind, name, needs = 'major') => ({
	needs,
	kind,
	name: `${owner}.${name}`,
	places: [{ entry: '.', export: owner }],
	members: [{ name }]
});

test('a name that two new ones resemble is not paired', () => {
	const added = ['isOpen', 'isopen'].map((name) => change('Card', 'prop-added', name, 'minor'));
	expect(notesOf([change('Card', 'prop-removed', 'is_open'), ...added])).toContain('`is_open` was removed');
});

test("an event's callback is not the `on:` attribute that Svelte's types also list", () => {
	expect(replacementAmong(['on:click', 'onclick'], 'event', 'click')).toBe('onclick');
});

test('a function that goes and a class that comes are no rename', () => {
	const of = (kind, name, needs) => ({ ...change(undefined, kind, name, needs), name });
	const changes = [of('export-removed', 'mapContext'), of('export-added', 'MapContext', 'minor')];
	expect(notesOf(changes)).toContain('`mapContext` was removed');
});

test('the same change to several props is one line', () => {
	const narrowed = (name) => ({
		...change('Card', 'prop-narrowed', name),
		members: undefined,
		brief: `The \`${name}\` prop no longer accepts \`null\`.`
	});
	expect(notesOf(['min', 'max'].map(narrowed))).toContain(
		'- **`Card`**: The `min` prop no longer accepts `null`. The same goes for `max`.\n'
	);
});

test('what does not fit on two screens is counted', () => {
	const changes = Array.from({ length: 300 }, (_, index) => change(`C${index}`, 'prop-removed', `p${index}`));
	const notes = notesOf([...changes, change('Card', 'prop-added', 'tone', 'minor')]);
	expect(notes.split('\n').length).toBeLessThan(90);
	expect(notes).toContain(`- ${300 - notes.match(/was removed/g).length} more changes, to \`C`);
	expect(notes).toContain('`tone` was added');
});

test("users' text stays text", () => {
	const text = '<img src=x> [a](b) **b** `<b>` ``<i>\n# Title';
	const html = marked.parse(
		notesOf([
			change(text, 'prop-removed', text),
			{ needs: 'patch', kind: 'unknown', name: text, message: text }
		])
	);
	expect([...new Set(html.match(/(?<=<)\w+/g))].sort()).toEqual(['code', 'h3', 'li', 'strong', 'ul']);
	expect(html.match(/<h3/g)).toHaveLength(2);
});

test('the CLI asks for `against`, and says on stderr why a run with notes failed', async () => {
	const dir = untooled(exporting('glaze'));
	expect(await cli(dir, ['--format', 'notes'])).toMatchObject({
		status: 2,
		stdout: '',
		stderr: expect.stringContaining('Pass --against npm:latest')
	});
	const earlier = scratch();
	write(earlier, { 'kiln.tgz': tarball(exporting('fire', 'glaze')) });
	expect(await cli(dir, ['--format', 'notes', '--against', `${earlier}/kiln.tgz`])).toMatchObject({
		status: 1,
		stdout: expect.stringContaining('### Breaking changes\n\n- `fire` was removed.\n'),
		stderr: expect.stringContaining('api-break')
	});
});
