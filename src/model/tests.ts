import type { FileFacts } from '../analysis/facts.ts';
import { isToolConfig } from '../core/file-kinds.ts';
import { closure } from '../core/lists.ts';
import type { Entry } from './entries.ts';

const testName =
	/\.(test|spec|stories|story|bench|test-d|cy)\.[^/]+$|(^|\/)(__tests?__|__mocks__|__snapshots__|__fixtures__|\.storybook)\//;
const testTool =
	/^(vitest|jest|uvu|mocha|chai|ava|node:test|bun:test|@jest\/|@playwright\/|@storybook\/|storybook|@testing-library\/|@histoire\/|msw($|\/))/;

/** Packed tests and stories. A file of such a name that the package offers or uses is a module like any other. */
export function findTests(
	files: ReadonlySet<string>,
	facts: ReadonlyMap<string, FileFacts>,
	entries: Entry[],
	importsOf: (file: string) => string[]
): Set<string> {
	const usesTestTool = (file: string): boolean =>
		facts.get(file)?.imports.some(({ specifier }) => testTool.test(specifier)) ?? false;
	const actsLikeTest = (file: string): boolean => {
		const known = facts.get(file);
		if (!known || known.kind === 'declaration') return true;
		return (
			usesTestTool(file) || (known.kind !== 'component' && !known.marks.some(({ kind }) => kind === 'export'))
		);
	};
	// A wildcard exposes whatever lies in its folder, meant or not.
	const offered = entries.filter(
		({ file, target }) => !target.value.includes('*') || !testName.test(file) || !actsLikeTest(file)
	);
	const used = closure(
		offered.map(({ file }) => file),
		importsOf
	);
	const stemOf = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]s(\.map)?$/, '');
	const usedStems = new Set([...used].map(stemOf));
	return new Set(
		[...files].filter(
			(file) =>
				(testName.test(file) || usesTestTool(file)) && !isToolConfig(file) && !usedStems.has(stemOf(file))
		)
	);
}
