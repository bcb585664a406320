import fc from 'fast-check';
import { marked } from 'marked';
import packlist from 'npm-packlist';
import { expect, test } from 'vitest';
import { digest } from '../src/base/hash.ts';
import { Lines, decode } from '../src/base/text.ts';
import { listPackedFiles } from '../src/build/pack/index.ts';
import { align, tokenise } from '../src/collect/files/worker/align.ts';
import { matchStar } from '../src/project/targets.ts';
import { renderCommands } from '../src/report/commands.ts';
import { prose } from '../src/report/markdown-text.ts';
import { renderMarkdown } from '../src/report/markdown.ts';
import { assembleReport } from '../src/report/report.ts';
import { scratch, write } from './support/library.ts';
import { readCommands } from './support/runner.ts';

fc.configureGlobal({ seed: 20, numRuns: 200 });

const awkward = fc
	.array(
		fc.constantFrom(
			'a',
			' ',
			'\n',
			'\r',
			'::error::',
			'##[error]',
			'%0A',
			'%',
			',',
			':',
			'|',
			'`',
			'\\',
			'<b>',
			'@me',
			'#1',
			'](x)',
			'é',
			'😀'
		),
		{ minLength: 1 }
	)
	.map((parts) => parts.join(''));
const findings = fc.array(
	fc.record({
		rule: fc.constant('publint'),
		severity: fc.constant('error'),
		message: awkward,
		fix: awkward,
		file: awkward
	}),
	{ maxLength: 8 }
);
const reportOf = (list) => assembleReport([{ failOn: 'error', findings: list, skipped: [] }]);

test('the runner reads back exactly our annotations, whatever their text', () => {
	fc.assert(
		fc.property(findings, (list) => {
			const report = reportOf(list);
			expect(
				readCommands(renderCommands(report)).commands.map(({ file, message }) => [file, message])
			).toEqual(report.findings.map(({ file, message, fix }) => [file, `${file}: ${message}\nFix: ${fix}`]));
		})
	);
});

test('Markdown keeps one row of three cells for each finding, with no tag or mention of theirs', () => {
	fc.assert(
		fc.property(findings, (list) => {
			const rows = renderMarkdown(reportOf(list), { bytes: 1e6 })
				.split(/[\r\n]/)
				.filter((line) => line.startsWith('| ❌'));
			expect(rows.map((row) => row.split('|').length)).toEqual(list.map(() => 5));
			expect(rows.join('')).not.toMatch(/<b>|@me|(?<!&)#1|(?<!\\)\]\(x|`/);
		})
	);
});

test('Markdown stays within its byte limit and says what was cut', () => {
	fc.assert(
		fc.property(findings, fc.integer({ min: 700, max: 2000 }), (list, bytes) => {
			const markdown = renderMarkdown(reportOf(list), { bytes });
			expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(bytes);
			expect(markdown.split('\n| ❌').length - 1 + Number(/_… and (\d+) more/.exec(markdown)?.[1] ?? 0)).toBe(
				reportOf(list).findings.length
			);
		})
	);
});

test('rendered, Markdown shows the text that it was given, and links stay whole', () => {
	const shown = (markdown) =>
		marked
			.parse(markdown)
			.replace(/<\/?(p|code)>|&#8288;|\u2060|\n$/g, '')
			.replace(
				/&(#\d+|lt|gt|amp|quot);/g,
				(_all, name) =>
					({ lt: '<', gt: '>', amp: '&', quot: '"' })[name] ?? String.fromCharCode(name.slice(1))
			);
	const text = fc.stringMatching(/^[a_*~[\]()<>&|\\!@:#1]{1,12}$/);
	fc.assert(fc.property(text, (given) => void expect(shown(`x ${prose(given)}`)).toBe(`x ${given}`)));
	expect(marked.parse(prose('See https://svelte.dev/e/a11y_autofocus'))).toContain(
		'href="https://svelte.dev/e/a11y_autofocus"'
	);
});

test('offsets and positions convert both ways', () => {
	fc.assert(
		fc.property(awkward, fc.nat(), (text, seed) => {
			const [lines, offset] = [new Lines(text), seed % text.length];
			expect(lines.positionAt(offset).line).toBe(text.slice(0, offset).split('\n').length);
			expect(lines.offsetAt(lines.positionAt(offset))).toBe(offset);
		})
	);
});

test('text decodes alike from UTF-8 and both orders of UTF-16', () => {
	fc.assert(
		fc.property(awkward, (text) => {
			const marked = `\uFEFF${text}`;
			for (const bytes of [
				Buffer.from(marked),
				Buffer.from(marked, 'utf16le'),
				Buffer.from(marked, 'utf16le').swap16()
			])
				expect(decode(bytes)).toBe(text);
		})
	);
});

test('a token that survives an edit is traced to itself, and an inserted one to nothing', () => {
	fc.assert(
		fc.property(fc.array(fc.constantFrom('kept', 'removed', 'inserted')), (edits) => {
			const textWithout = (edit, gap) =>
				edits.flatMap((each, index) => (each === edit ? [] : `${each}${index}`)).join(gap);
			const [source, shipped] = [textWithout('inserted', '\n'), textWithout('removed', '  ')];
			const trace = align(shipped, source);
			for (const { text, start } of tokenise(shipped))
				expect(trace(start)).toBe(tokenise(source).find((token) => token.text === text)?.start);
		})
	);
});

test('a pattern gives back what filled its stars', () => {
	const piece = fc.stringMatching(/^[ab/.]{0,4}$/);
	fc.assert(
		fc.property(fc.array(piece, { minLength: 2, maxLength: 4 }), piece.filter(Boolean), (parts, star) => {
			expect(matchStar(parts.join('*'), parts.join(star))).toBe(star);
		})
	);
});

test('a digest ignores the order of keys, but not their values', () => {
	fc.assert(
		fc.property(fc.dictionary(fc.string(), fc.integer()), (record) => {
			expect(digest(Object.fromEntries(Object.entries(record).reverse()))).toBe(digest(record));
			expect(digest({ ...record, extra: 'x' })).not.toBe(digest(record));
		})
	);
});

test("our faster walk lists what npm's own does", async () => {
	const folders = ['', 'lib/', 'lib/deep/', 'lib/deep/lib/', 'docs/', '.git/'];
	const file = fc
		.tuple(fc.constantFrom(...folders), fc.constantFrom('a.js', 'a.test.js', 'README.md', 'b.orig', 'tests'))
		.map((parts) => parts.join(''));
	const pattern = fc
		.tuple(
			fc.constantFrom('', '', '!'),
			fc.constantFrom(
				'lib',
				'lib/',
				'deep/',
				'/lib/deep',
				'lib/*',
				'**/*.test.*',
				'*.js',
				'tests',
				'tests/',
				'lib/deep/a.js',
				'*'
			)
		)
		.map((parts) => parts.join(''));
	const ignoreFile = fc.tuple(
		fc.constantFrom(...folders).map((folder) => `${folder}.npmignore`),
		fc.array(pattern, { maxLength: 3 }).map((lines) => lines.join('\n'))
	);
	await fc.assert(
		fc.asyncProperty(
			fc.array(file, { minLength: 5 }),
			fc.option(fc.array(pattern, { maxLength: 4 }), { nil: undefined }),
			fc.array(ignoreFile, { maxLength: 2 }),
			async (names, files, ignoreFiles) => {
				const dir = scratch();
				write(dir, {
					'package.json': { files },
					...Object.fromEntries([...names.map((name) => [name, '']), ...ignoreFiles])
				});
				const theirs = await packlist({ path: dir, isProjectRoot: true, package: { files } });
				expect(await listPackedFiles({ dir, manifest: { files } }, 'npm-11')).toEqual(theirs.sort());
			}
		)
	);
});
