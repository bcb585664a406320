// The report on two published libraries, compared with an independent count and with what they render.
import fs from 'node:fs';
import path from 'node:path';
import { compile, parse } from 'svelte/compiler';
import { expect, test } from 'vitest';
import { installOnce, linkModules } from '../../scripts/npm-packages.ts';
import { checkout, gate, start } from '../support/cli.ts';
import { commit, git, read, scratch } from '../support/library.ts';

const libraries = { 'svelte-ux': '1.0.11', 'carbon-components-svelte': '0.114.0' };

/** Counts by node type in Svelte's older tree format, which the product never reads. */
function countIndependently(texts) {
	const counts = {};
	const add = (kind, count = 1) => (counts[kind] = (counts[kind] ?? 0) + count);
	for (const text of texts) {
		const { html, instance, module } = parse(text);
		JSON.stringify([html, instance, module], (key, node) => {
			if (node?.type === 'EventHandler')
				add(
					!node.expression
						? 'event-forwarding'
						: node.modifiers.length
							? 'event-modifiers'
							: 'event-directive'
				);
			const kind =
				{ Slot: 'slot', Let: 'let-directive', SlotTemplate: 'svelte-fragment' }[node?.type] ??
				{
					'svelte:component': 'svelte-component',
					'svelte:self': 'svelte-self',
					$$props: 'all-props',
					$$restProps: 'rest-props',
					$$slots: 'slots-object'
				}[node?.name];
			if (typeof kind === 'string') add(kind);
			return typeof node === 'bigint' ? 0 : node;
		});
		for (const statement of instance?.content.body ?? [])
			if (statement.label?.name === '$') add('reactive-statement');
	}
	return counts;
}

test.each([
	['svelte-ux', 106],
	['carbon-components-svelte', 405]
])(
	'%s: the counts agree, the patch applies and compiles, and the HTML stays the same',
	async (name, components) => {
		const modules = installOnce('legacy-libraries', { ...libraries, svelte: '5.61.1' });
		const dir = scratch();
		fs.cpSync(path.join(modules, name), dir, { recursive: true });
		git(dir, 'init', '-q');
		commit(dir, { '.gitignore': 'node_modules\n' });
		linkModules(modules, dir);

		const out = scratch();
		const report = await gate(dir, ['migration', '--patch', path.join(out, 'auto.patch')]);
		const files = report.files.map(({ file }) => file).filter((file) => file.endsWith('.svelte'));
		expect(files).toHaveLength(components);
		expect(git(dir, 'status', '--porcelain')).toBe('');
		expect(Object.fromEntries(report.constructs.map(({ kind, uses }) => [kind, uses]))).toMatchObject(
			countIndependently(files.map((file) => read(dir, file)))
		);

		const renderAll = async () => {
			const args = [
				'--conditions=svelte',
				path.join(checkout, '__tests__/support/render-all.mjs'),
				path.join(checkout, 'dist/server-hooks.js'),

				...files
			];
			const { stdout } = await start(process.execPath, args, { cwd: dir }).finished;
			return JSON.parse(stdout.slice(stdout.lastIndexOf(`{"${files[0]}"`)));
		};
		const before = await renderAll();
		git(dir, 'apply', path.join(out, 'auto.patch'));
		const automatic = report.files.filter(({ status }) => status === 'automatic').map(({ file }) => file);
		expect(git(dir, 'diff', '--name-only').split('\n')).toEqual(automatic);
		for (const file of automatic)
			expect(compile(read(dir, file), { filename: file, runes: true }).metadata.runes).toBe(true);

		// The files that were not patched count too, since they render those that were.
		expect(await renderAll()).toEqual(before);
		expect(automatic.filter((file) => before[file] !== null).length).toBeGreaterThan(5);
	}
);
