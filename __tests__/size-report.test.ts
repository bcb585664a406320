import { createHash } from 'node:crypto';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { limitOf } from '../src/collect/size/limits.ts';
import { summariseSizes } from '../src/collect/size/summary.ts';
import { Settings } from '../src/options/settings.ts';
import { renderMarkdown } from '../src/report/markdown.ts';
import { assembleReport } from '../src/report/report.ts';
import { renderText } from '../src/report/text.ts';
import { newSummary } from '../src/run/section.ts';
import { gate } from './support/cli.ts';
import {
	archive,
	below,
	commit,
	folder,
	repository,
	scratch,
	sourceFiles,
	write
} from './support/library.ts';

describe('size-limits', () => {
	const optionsOf = (files, sub = '.') => {
		const dir = folder(files, null);
		return new Settings(dir, path.join(dir, sub), 'cli', {}).options;
	};

	test('takes units in any case, implies size, and the nearest file wins', () => {
		const files = {
			'svelte-gate.json': { 'size-limits': { A: '1 kB', B: ' 2.5KB ', C: '1 KiB' } },
			'ui/svelte-gate.json': { 'size-limits': { A: '300 b' } }
		};
		expect(optionsOf(files, 'ui')).toMatchObject({
			size: true,
			sizeLimits: [
				{ pattern: 'A', bytes: 300 },
				{ pattern: 'B', bytes: 2500 },
				{ pattern: 'C', bytes: 1024 }
			]
		});
	});

	test.each(['big', '5', 5, '-1 kB', '1,5 kB', '5 constructor', null])(
		'%j is an error at its line',
		(size) => {
			expect(() => optionsOf({ 'svelte-gate.json': { 'size-limits': { A: '1 kB', Button: size } } })).toThrow(
				/svelte-gate\.json:4:3: the limit of "Button"/
			);
		}
	);

	test('the most specific wins, in any order', () => {
		const patterns = ['*', '*Icon', 'Arrow*Icon', '{ArrowUpIcon,Tab}', 'Tab'];
		const limits = patterns.map((pattern, bytes) => ({ pattern, bytes }));
		const names = ['Card', 'StarIcon', 'ArrowDownIcon', 'ArrowUpIcon', 'Tab'];
		for (const order of [limits, limits.toReversed()])
			expect(names.map((name) => limitOf(order, name).pattern)).toEqual(patterns);
	});
});

describe('the report', () => {
	const sizes = (exports, total = exports.length) => ({
		whole: {
			js: exports.reduce((sum, [, parts]) => sum + Object.values(parts).reduce((a, b) => a + b), 0),
			css: 0
		},
		total,
		isSample: total > exports.length,
		exports: exports.map(([name, parts]) => ({
			name,
			entry: '.',
			file: 'index.js',
			js: Object.values(parts).reduce((a, b) => a + b),
			css: 0,
			parts: Object.entries(parts).map(([name, bytes]) => ({ name, bytes }))
		}))
	});
	const reportOf = (...all) =>
		assembleReport(
			all.map((size) => ({
				summary: { ...newSummary('kiln', '.'), size },
				findings: [],
				skipped: [],
				failOn: 'error'
			}))
		);

	test('shows the whole, what grew and why, the largest, and that it is a sample', () => {
		const before = sizes([
			['Chart', { d3: 9000 }],
			['Clock', { 'Clock.svelte': 1500 }]
		]);
		const now = sizes(
			[
				['Clock', { dayjs: 3000, 'Clock.svelte': 1500 }],
				['Chart', { d3: 9005 }]
			],
			2000
		);
		const text = renderText(reportOf(summariseSizes(now, [], { sizes: before, label: '1.0.0' })), false);
		expect(text.split('\n').slice(0, 10)).toEqual([
			'Size of kiln: 13.5 kB gzipped for all 2000 exports, 3 kB more than in 1.0.0.',
			'  Grew since 1.0.0:',
			'    Clock  4.5 kB  ████████████  +3 kB',
			'      dayjs +3 kB',
			'  Largest, each imported alone:',
			'    Chart    9 kB  ████████████',
			'      d3 9 kB',
			'    Clock  4.5 kB  ██████        +3 kB',
			'      dayjs 3 kB, Clock.svelte 1.5 kB',
			expect.stringContaining('Only 2 of the 2000 exports')
		]);
	});

	test('exports that are little but one shared part hide no other', () => {
		const colours = [...'abcdefgh'].map((name) => [name, { palette: 16_000, 'colours.js': 200 }]);
		const size = summariseSizes({ ...sizes([...colours, ['Menu', { 'Menu.svelte': 4000 }]]), total: 10 }, []);
		const text = renderText(reportOf(size), false);
		expect(text).toMatch(/a and 7 like it +16.2 kB.*\n +palette 16 kB\n +Menu +4 kB/);
		expect(text).not.toMatch(/sample/);
	});

	test('names stay text, and many packages fit', () => {
		const size = summariseSizes(sizes([['a|<b>\n::error::@me', { '\x1b[2J<img>': 2000 }]]), []);
		expect(renderText(reportOf(size), false)).not.toMatch(/(?!\n)\p{Cc}|^::/mu);
		expect(renderMarkdown(reportOf(size), { bytes: 65_000 })).not.toMatch(/a\||<b>|<img>|@me|^::/m);
		const many = renderMarkdown(reportOf(...Array(300).fill(size)), { bytes: 20_000 });
		expect(Buffer.byteLength(many)).toBeLessThan(20_000);
		expect(many).toMatch(/### Size[^]*more packages did not fit/);
	});
});

describe('a run', { tags: ['slow'] }, () => {
	const noise = Array.from({ length: 60 }, (_, index) =>
		createHash('sha256').update(`${index}`).digest('hex')
	);
	const library = (table, manifest = {}) =>
		sourceFiles(
			{
				'lib/index.js': "export { default as Rule } from './Rule.svelte';\nexport * from './table.js';\n",
				'lib/table.js': `export const one = 1;\nexport const table = ${JSON.stringify(table)};\n`
			},
			manifest
		);
	const tableOf = ({ packages }) => packages[0].size.exports.find(({ name }) => name === 'table');

	test('limits are errors at their lines, and the base and the release are measured once', async () => {
		const dir = repository(library([]));
		const limits = { '*': '1 kB', Rul: '1 kB' };
		commit(dir, {
			...library(noise, { sideEffects: undefined }),
			'svelte-gate.json': { 'size-limits': limits }
		});
		const first = await gate(dir, ['--base', 'HEAD~']);
		expect(first.brief).toEqual([
			'error size-over-limit lib/table.js:2:1',
			'error size-limit-unmatched svelte-gate.json:4:3'
		]);
		expect(first.findings[0].message).toMatch(/`table` costs.*limit of 1 kB for `\*`.*lib\/table\.js/);
		expect(first.findings[1].message).toMatch(/`Rul`.*Did you mean "Rule"/);
		expect(tableOf(first).js - tableOf(first).before.js).toBeGreaterThan(2000);

		const second = await gate(dir, ['--base', 'HEAD~']);
		expect([second.cache, second.brief, second.packages[0].size]).toEqual([
			'hit',
			first.brief,
			first.packages[0].size
		]);
		expect(second.log).not.toMatch(/scratch folder/);

		const out = scratch();
		write(out, { 'kiln.tgz': archive(library([], { version: '0.9.0' })) });
		const released = await gate(dir, ['--against', path.join(out, 'kiln.tgz')]);
		expect(released.packages[0].size.against).toBe('0.9.0');
		expect(tableOf(released).before).toEqual(tableOf(first).before);
	});

	test('a shared limit must match in some package, which a run of one cannot tell', async () => {
		const dir = repository({
			'package.json': { private: true, workspaces: ['a', 'b'] },
			'svelte-gate.json': { 'size-limits': { Card: '1 kB', Gone: '1 kB' } },
			...below('a', library([], { name: 'a' })),
			...below(
				'b',
				sourceFiles(
					{ 'lib/Card.svelte': `<p>${noise}</p>` },
					{ name: 'b', exports: { './card': { types: './lib/index.d.ts', svelte: './lib/Card.svelte' } } }
				)
			)
		});
		const errors = async (args) =>
			(await gate(dir, args)).findings
				.filter(({ rule }) => rule.startsWith('size-'))
				.map(({ file, subject }) => `${file} ${subject}`);
		expect(await errors([])).toEqual(['b/package.json ./card Card', 'svelte-gate.json Gone']);
		expect(await errors(['a'])).toEqual([]);
	});
});
