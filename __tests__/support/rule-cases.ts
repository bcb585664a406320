import { expect, test } from 'vitest';
import { gate } from './cli.ts';
import { sourceLibrary } from './library.ts';

const covered = new Set();

/**
 * One test for each case: a library that ships its source, and exactly the findings it must give.
 * A finding is `severity rule file:line:column`, or that with a pattern for its message and fix.
 */
export function ruleCases(cases) {
	for (const [name, { files, manifest, toolchain, finds }] of Object.entries(cases)) {
		// Each case costs a second, so the quick run takes only a file's first case for each rule.
		const rules = finds.map((wanted) => [wanted].flat()[0].split(' ')[1]);
		const tags = rules.every((rule) => covered.has(rule)) ? ['thorough'] : [];
		for (const rule of rules) covered.add(rule);

		test(name, { tags }, async () => {
			const report = await gate(sourceLibrary(files, manifest, toolchain), ['--cache', 'false']);
			expect(report.failures).toEqual([]);
			// A key's line depends on the fixture's layout, so a manifest finding is told by its line's text.
			const found = report.findings.map((finding, index) =>
				finding.file === 'package.json'
					? `${finding.severity} ${finding.rule} ${/"[^"]*"/.exec(finding.excerpt ?? '')?.[0]}`
					: report.brief[index]
			);
			expect(found).toEqual(finds.map((wanted) => [wanted].flat()[0]));
			finds.forEach((wanted, index) => {
				const { message, fix } = report.findings[index];
				if (Array.isArray(wanted)) expect(`${message} ${fix}`).toMatch(wanted[1]);
			});
			expect(report.exit).toBe(found.some((finding) => finding.startsWith('error')) ? 1 : 0);
		});
	}
}
