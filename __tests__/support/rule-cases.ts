import { expect, test } from 'vitest';
import { gate } from './cli.ts';
import { gateInProcess } from './in-process.ts';
import { sourceFolder, sourceLibrary } from './library.ts';

function expectFindings(report, finds) {
	expect(report.failures).toEqual([]);
	// A key's line depends on the fixture's layout, so a manifest finding is identified by its line's text.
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
}

/**
 * Tests for each case: a library that ships its source, and exactly the findings it must give.
 * A finding is `severity rule file:line:column`, or that with a pattern for its message and fix.
 *
 * A case runs in process, and in `test:all` once more through the bundle, to show that the server import adds nothing.
 * One that needs the server import has `bundle: true`, and runs only through the bundle.
 */
export function ruleCases(cases, defaults = {}) {
	for (const [name, each] of Object.entries(cases)) {
		const { files, manifest, toolchain, finds, bundle } = { ...defaults, ...each };
		const throughBundle = async () =>
			expectFindings(await gate(sourceLibrary(files, manifest, toolchain), ['--cache', 'false']), finds);
		if (bundle) {
			test(name, { tags: ['bundle'] }, throughBundle);
			continue;
		}
		test(name, async () =>
			expectFindings(await gateInProcess(sourceFolder(files, manifest, toolchain)), finds)
		);
		test(`${name}, through the bundle`, { tags: ['slow'] }, throughBundle);
	}
}

/** For cases that are all about the server import or render. */
export const bundleCases = (cases) => ruleCases(cases, { bundle: true });
