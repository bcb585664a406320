import { isTypeScript, kindOf } from '../core/file-kinds.ts';
import { groupBy } from '../core/lists.ts';
import { listSome } from '../core/words.ts';
import type { Model } from '../model/model.ts';
import { declarationsOf, fileOfResolution } from '../model/resolve.ts';
import type { Edge } from '../model/resolve.ts';
import type { Problem } from './rule.ts';

/** Imports of the package's own files that do not lead to one, or only by a bundler's grace. */
export function fileImportProblems(model: Model): Problem[] {
	const inCode = new Set(
		model.edges
			.filter(({ kind }) => kind !== 'type')
			.flatMap(({ file, specifier }) => declarationsOf(file).map((name) => `${name}\0${specifier}`))
	);
	return model.edges.flatMap((edge): Problem[] => {
		const problem = describe(edge, model);
		if (!problem) return [];
		const at = { file: edge.file, offset: edge.offset };
		// A bundler passes over a URL that it cannot resolve, which then fails in the browser.
		if (edge.kind === 'url') return [{ ...problem, severity: 'warning', at }];
		if (edge.kind !== 'type') return [{ ...problem, at }];
		// The declaration repeats its module's import, and with it the fault.
		if (
			inCode.has(`${edge.file}\0${edge.specifier}`) ||
			inCode.has(`${edge.file}\0${edge.specifier.replace(/\.ts$/, '.js')}`)
		)
			return [];
		const message = `${problem.message} Only types need it, and they turn into \`any\` for consumers.`;
		return [{ ...problem, rule: 'types-unresolved', severity: undefined, message, at }];
	});
}

function describe({ specifier, resolution, file }: Edge, model: Model): Omit<Problem, 'at'> | undefined {
	const quoted = `\`${specifier}\``;
	if (specifier.startsWith('#') && 'wanted' in resolution) {
		return {
			rule: 'import-alias',
			cause: '#',
			message: `${quoted} is an alias for ${resolution.wanted}, which is not published.`,
			fix: 'Write a relative path, or map it to a published file. Version 3 of the packager rewrites such imports.'
		};
	}
	switch (resolution.kind) {
		case 'missing':
			return {
				rule: 'import-missing',
				cause: resolution.wanted,
				message: `${quoted} does not exist in the package.`,
				fix: `Correct the path, or add ${resolution.wanted} to what the build writes.`
			};
		case 'unpacked':
			return {
				rule: 'import-unpacked',
				cause: resolution.wanted,
				message: `${quoted} is ${resolution.wanted}, which exists but would not be published.`,
				fix: 'Make "files" in package.json, or the ignore file, let it through.'
			};
		case 'outside':
			return {
				rule: 'import-outside',
				cause: resolution.wanted,
				message: `${quoted} lies outside the library folder, so it is not part of the package.`,
				fix: 'Move the file into the library folder, and import it from there.'
			};
		case 'unmapped':
			return specifier.startsWith('#')
				? {
						rule: 'import-alias',
						cause: '#',
						message: `${quoted} is an alias that "imports" in package.json does not map.`,
						fix: 'Write a relative path, or map it to a published file.'
					}
				: {
						rule: 'import-missing',
						cause: specifier,
						message: `${quoted} names this package, whose "exports" has no such entry.`,
						fix: 'Write a relative path, or export it.'
					};
		case 'inexact': {
			const fix = `Write \`${resolution.write}\`.`;
			if (resolution.fault === 'case')
				return {
					rule: 'import-case',
					message: `${quoted} differs in letter case from the file, so it fails on Linux.`,
					fix
				};
			// CommonJS and shipped TypeScript go through tools that fill in extensions.
			if (
				!resolution.fatal &&
				(isTypeScript(file) ||
					(model.manifest.type === 'commonjs' && kindOf(file) === 'module' && !file.endsWith('.mjs')))
			)
				return undefined;
			const fault = {
				extension: 'has no file extension',
				directory: 'names a folder',
				typescript: 'names a TypeScript file, which ships as JavaScript'
			}[resolution.fault];
			return {
				rule: 'import-specifier',
				severity: resolution.fatal ? 'error' : 'warning',
				cause: resolution.fatal ? 'fatal' : 'lenient',
				message: `${quoted} ${fault}. ${resolution.fatal ? 'No bundler finds it' : "Vite finds it, but Node and webpack's strict mode do not"}.`,
				fix
			};
		}
		default:
			return undefined;
	}
}

export function missingNameProblems(model: Model): Problem[] {
	return model.missingNames.map(({ edge: { file, specifier, resolution }, name, offset }) => ({
		...missingName(specifier, name),
		cause: `${fileOfResolution(resolution)} ${name}`,
		at: { file, offset }
	}));
}

export const missingName = (specifier: string, name: string): Omit<Problem, 'at'> => ({
	rule: 'import-name-missing',
	message: `\`${specifier}\` has no export \`${name}\` at run time, so this import fails.`,
	fix: 'Correct the name or, if it is a type, write `type` before it.'
});

export function caseCollisionProblems({ packed, reached }: Model): Problem[] {
	const groups = [...groupBy(packed, (file) => file.toLowerCase()).values()].filter(
		(files) => files.length > 1
	);
	const stemOf = (file: string): string => file.toLowerCase().replace(/(\.d\.ts|\.js)(\.map)?$/, '');
	// Where modules collide, their declarations and maps do too.
	return [...groupBy(groups, ([file]) => stemOf(file!)).values()].map((related) => {
		const files = related.find(([file]) => kindOf(file!) && kindOf(file!) !== 'declaration') ?? related[0]!;
		const onlyTypes = kindOf(files[0]!) === 'declaration';
		return {
			rule: 'file-case-collision',
			severity: onlyTypes ? 'warning' : undefined,
			message: `${listSome(files)} differ only in letter case, so one overwrites the other on macOS and Windows.`,
			fix: onlyTypes
				? 'Rename one of the sources: `Tabs.svelte` and `tabs.svelte.ts` give such a pair.'
				: 'Rename one of them.',
			at: { file: files.findLast((file) => reached.has(file)) ?? files.at(-1)! }
		};
	});
}
