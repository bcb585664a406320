import path from 'node:path';
import { isToolConfig, kindOf } from '../../base/file-kinds.ts';
import { closure } from '../../base/lists.ts';
import { ancestors } from '../../base/paths.ts';
import { declares } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';
import { publicTargets } from '../../project/targets.ts';
import { computedTargets } from './computed-imports.ts';
import { candidatesOf } from './entries.ts';
import type { Entry } from './entries.ts';
import type { FileFacts } from './facts.ts';
import { fileOfResolution, isUnresolved } from './resolve.ts';
import type { Edge } from './resolve.ts';

/** A packed file that no consumer loads, and that is there by oversight. */
export interface UnusedFile {
	file: string;
	isTest: boolean;
	/** The folder or pattern that excludes it and similar files, where one is safe to name. */
	glob?: string;
}

export const testInfix = /\.(test|spec|stories|story|test-d|cy)\.(?=[^/]+$)/;
const benchInfix = /\.bench\.(?=[^/]+$)/;
const toolFolder = /(?<=^|\/)(__(tests?|mocks|snapshots|fixtures)__|\.storybook)(?=\/)/;
const testFolder = /^(.*?\/)??(tests?|specs?|e2e|cypress|stories|fixtures)(?=\/)/;
const sampleFolder =
	/^(examples?|demos?|playground|sandbox|bench(marks?)?|docs?|site|scripts|coverage)(?=\/)/;
const testTool =
	/^((vitest|jest|uvu|mocha|chai|ava|tape?|qunit|jasmine|cypress|msw|storybook|node:test|bun:test)($|\/)|@(jest|playwright|storybook|testing-library|histoire|japa)\/)/;

export interface Shipped {
	manifest: Manifest;
	packed: ReadonlySet<string>;
	facts: ReadonlyMap<string, FileFacts>;
	edgesFrom: ReadonlyMap<string, Edge[]>;
}

const usesTestTool = (facts: FileFacts | undefined): boolean =>
	facts?.imports.some(({ specifier }) => testTool.test(specifier)) ?? false;

/** A wildcard exposes every file in its folder, intended or not. */
export function isExposedByAccident({ file, target }: Entry, facts: FileFacts | undefined): boolean {
	if (!target.value.includes('*')) return false;
	// `./examples/*` is on purpose, and `./*` is not. Further down, `site` or `test` may well be a component's folder.
	if (
		/^\.\/\*/.test(target.value) &&
		(sampleFolder.test(file) || testFolder.exec(file)?.[0].includes('/') === false)
	)
		return true;
	if (![testInfix, benchInfix, toolFolder].some((pattern) => pattern.test(file))) return false;
	if (!facts || facts.kind === 'declaration' || usesTestTool(facts)) return true;
	return facts.kind !== 'component' && !facts.constructs.some(({ kind }) => kind === 'export');
}

/** With no entry point at all, consumers import by path whatever does not look like this. */
export const looksLikeDevFile = (file: string): boolean =>
	isToolConfig(file) ||
	[testInfix, benchInfix, toolFolder, testFolder, sampleFolder].some((pattern) => pattern.test(file));

/**
 * The unused files among those that no entry point `reached`. Not every such file is one: `require` and fully
 * computed imports are not followed, so a file must look like a test or a sample, or be unable to run.
 */
export function findUnusedFiles(shipped: Shipped, reached: ReadonlySet<string>): UnusedFile[] {
	const { manifest, packed, facts, edgesFrom } = shipped;
	// Old tools and private conditions still lead somewhere.
	const named = closure([...publicTargets(manifest).flatMap(candidatesOf), ...reached], (file) => [
		...(edgesFrom.get(file) ?? []).flatMap(({ resolution }) => fileOfResolution(resolution) ?? []),
		...(facts.get(file)?.constructs ?? [])
			.filter(({ kind }) => kind === 'computed-import')
			.flatMap(({ detail }) => computedTargets(packed, file, detail))
			// A pattern as wide as `./*.js` is not meant for the tests beside its modules.
			.filter((target) => !usesTestTool(facts.get(target)))
	]);
	const used = [...named];
	const usedStems = new Set(used.map(stemOf));
	const usedFolders = new Set(used.flatMap((file) => ancestors(path.posix.dirname(file))));
	const isSourceOfBuild = (file: string): boolean => file.startsWith('src/') && !usedFolders.has('src');

	return [...packed].flatMap((file): UnusedFile[] => {
		// A declaration and a map go with their module.
		if (usedStems.has(stemOf(file)) || kindOf(file) === 'declaration' || file.endsWith('.map')) return [];
		const folder = kindOf(file) && (sampleFolder.exec(file) ?? testFolder.exec(file))?.[0];
		const unusedFolder = folder && !usedFolders.has(folder) ? folder : undefined;
		const tool = toolFolder.exec(file)?.[0];
		const infix = (testInfix.exec(file) ?? benchInfix.exec(file))?.[0];
		const glob = unusedFolder ?? (tool ? `**/${tool}` : infix && `**/*${infix}*`);
		const isTest =
			!(unusedFolder && sampleFolder.test(file)) &&
			!isToolConfig(file) &&
			Boolean(unusedFolder ?? tool ?? (testInfix.test(file) || usesTestTool(facts.get(file))));
		const isUnused =
			isTest || glob || isToolConfig(file) || (!isSourceOfBuild(file) && cannotRun(shipped, file));
		return isUnused ? [{ file, isTest, glob }] : [];
	});
}

const stemOf = (file: string): string => file.replace(/(\.d)?\.[cm]?[jt]s(\.map)?$/, '');

function cannotRun({ manifest, facts, edgesFrom }: Shipped, file: string): boolean {
	const known = facts.get(file);
	if (!known) return false;
	if (known.utf16 || known.diagnostics.some(({ severity }) => severity === 'error')) return true;
	return (edgesFrom.get(file) ?? []).some(({ kind, resolution }) => {
		if (kind !== 'static') return false;
		if (resolution.kind !== 'package') return isUnresolved(resolution);
		return !declares(manifest, /^\$(app|env)$/.test(resolution.name) ? '@sveltejs/kit' : resolution.name);
	});
}
