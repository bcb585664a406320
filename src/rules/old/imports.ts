import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { groupBy, unique } from '../../base/lists.ts';
import { declarationsOf } from '../../base/resolve.ts';
import { listSome } from '../../base/words.ts';
import { moduleTypeOf } from '../../collect/files/model.ts';
import { fileOfResolution } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { filesRunBy, isNodeEntry } from '../../collect/files/server-entries.ts';
import type { FaultId, Model, Problem } from './rule.ts';

/** Imports of the package's own files that do not lead to one, or only by a bundler's grace. */
export function fileImportProblems(model: Model): Problem[] {
	const inCode = new Set(
		model.edges
			.filter(({ kind }) => kind !== 'type')
			.flatMap(({ file, specifier }) => declarationsOf(file).map((name) => `${name}\0${specifier}`))
	);
	// In a package of declared modules, it is webpack that decides.
	const entries = model.manifest.type === 'module' ? [] : unique(model.entries.map(({ file }) => file));
	const inNode = filesRunBy(
		model,
		entries.filter((file) => isNodeEntry(model, file))
	);
	return model.edges.flatMap((edge): Problem[] => {
		const described = describe(edge, model, inNode);
		if (!described) return [];
		const problem = {
			...described,
			specifier: { shipped: edge.specifier, wanted: rightSpecifier(edge, model) }
		};
		const at = { file: edge.file, offset: edge.offset };
		if (edge.kind !== 'type') return [{ ...problem, at }];
		// The declaration repeats its module's import, and with it the fault.
		if (
			inCode.has(`${edge.file}\0${edge.specifier}`) ||
			inCode.has(`${edge.file}\0${edge.specifier.replace(/\.ts$/, '.js')}`)
		)
			return [];
		const message = `${problem.message} Only types need it, and they turn into \`any\` for consumers.`;
		return [{ ...problem, fault: 'types-unresolved', message, at }];
	});
}

/** Undefined where either of two files could be meant. */
function rightSpecifier({ resolution }: Edge, { packed }: Model): string | undefined {
	if (resolution.kind !== 'inexact' || resolution.ambiguous) return undefined;
	const isTwin = (file: string): boolean =>
		file !== resolution.file && file.toLowerCase() === resolution.file.toLowerCase();
	return resolution.mismatch === 'case' && [...packed].some(isTwin) ? undefined : resolution.write;
}

function describe(edge: Edge, model: Model, inNode: Set<string>): Omit<Problem, 'at'> | undefined {
	const { specifier, resolution } = edge;
	// A bundler passes over a URL that it cannot resolve, which then fails in the browser.
	const ending = edge.kind === 'url' ? ':url' : '';
	const quoted = `\`${specifier}\``;
	if (specifier.startsWith('#') && 'wanted' in resolution) {
		return {
			fault: 'import-alias:subpath',
			cause: '#',
			message: `${quoted} is an alias for ${resolution.wanted}, which is not published.`,
			fix: 'Write a relative path, or map it to a published file. Version 3 of the packager rewrites such imports.'
		};
	}
	switch (resolution.kind) {
		case 'missing':
			return {
				fault: `import-missing${ending}`,
				cause: resolution.wanted,
				message: `${quoted} does not exist in the package.`,
				fix: `Correct the path, or add ${resolution.wanted} to what the build writes.`
			};
		case 'unpacked':
			return {
				fault: `import-unpacked${ending}`,
				cause: resolution.wanted,
				message: `${quoted} is ${resolution.wanted}, which exists but would not be published.`,
				fix: 'Make "files" in package.json, or the ignore file, let it through.'
			};
		case 'outside':
			return {
				fault: `import-outside${ending}`,
				cause: resolution.wanted,
				message: `${quoted} lies outside the library folder, so it is not part of the package.`,
				fix: 'Move the file into the library folder, and import it from there.'
			};
		case 'unmapped':
			return specifier.startsWith('#')
				? {
						fault: 'import-alias:subpath',
						cause: '#',
						message: `${quoted} is an alias that "imports" in package.json does not map.`,
						fix: 'Write a relative path, or map it to a published file.'
					}
				: {
						fault: 'import-missing:self',
						cause: specifier,
						message: `${quoted} names this package, whose "exports" has no such entry.`,
						fix: 'Write a relative path, or export it.'
					};
		case 'inexact': {
			const fix = `Write \`${resolution.write}\`${resolution.ambiguous ? ', if that is the file you mean' : ''}.`;
			if (resolution.mismatch === 'case')
				return {
					fault: `import-case${ending}`,
					message: `${quoted} differs in letter case from the file, so it fails on Linux.`,
					fix
				};
			const effect = effectOf(edge, resolution.fatal, model, inNode);
			if (!effect) return undefined;
			const fault = {
				extension: 'has no file extension',
				directory: 'names a folder',
				typescript: 'names a TypeScript file, which ships as JavaScript'
			}[resolution.mismatch];
			// Where Vite finds the files, the cause is one habit or one tsconfig setting.
			return {
				fault: effect.fault,
				cause: resolution.fatal ? undefined : 'inexact',
				message: `${quoted} ${fault}. ${effect.sentence}`,
				fix
			};
		}
		default:
			return undefined;
	}
}

/** Who fails to find the file that an inexact specifier means. Undefined where every tool fills in what is left out. */
function effectOf(
	{ file, kind }: Edge,
	fatal: boolean,
	model: Model,
	inNode: Set<string>
): { fault: FaultId; sentence: string } | undefined {
	if (fatal)
		return {
			fault: kind === 'url' ? 'import-specifier:url' : 'import-specifier:fatal',
			sentence: 'No bundler finds it.'
		};
	const type = file.endsWith('.mjs')
		? 'module'
		: file.endsWith('.js')
			? moduleTypeOf(model, file)
			: undefined;
	if (isTypeScript(file) || type === 'commonjs') return undefined;
	if (kind !== 'url' && type === 'module')
		return {
			fault: 'import-specifier',
			sentence: 'Vite finds it, but webpack and Node need the exact file in a module.'
		};
	if (kind !== 'url' && inNode.has(file))
		return {
			fault: 'import-specifier:node',
			sentence: 'Bundlers find it, but Node, which can load this file, does not.'
		};
	return { fault: 'import-specifier:lenient', sentence: 'Only bundlers load this file, and they find it.' };
}

export function missingNameProblems(model: Model): Problem[] {
	return model.missingNames.map(({ edge: { file, specifier, resolution }, name, offset }) => ({
		...missingName(specifier, name),
		cause: `${fileOfResolution(resolution)} ${name}`,
		at: { file, offset }
	}));
}

export const missingName = (specifier: string, name: string): Omit<Problem, 'at'> => ({
	fault: 'import-name-missing',
	missingName: { specifier, name },
	message: `\`${specifier}\` has no export \`${name}\` at run time, so this import fails.`,
	fix: 'Correct the name or, if it is a type, write `type` before it.'
});

export function caseCollisionProblems({ packed, reached }: Model): Problem[] {
	const groups = [...groupBy(packed, (file) => file.toLowerCase()).values()].filter(
		(files) => files.length > 1 && files.some((file) => reached.has(file))
	);
	const stemOf = (file: string): string => file.toLowerCase().replace(/(\.d\.ts|\.js)(\.map)?$/, '');
	// Where modules collide, their declarations and maps do too.
	return [...groupBy(groups, ([file]) => stemOf(file!)).values()].map((related): Problem => {
		const files = related.find(([file]) => kindOf(file!) && kindOf(file!) !== 'declaration') ?? related[0]!;
		const onlyTypes = kindOf(files[0]!) === 'declaration';
		return {
			fault: onlyTypes ? 'file-case-collision:types' : 'file-case-collision',
			cause: files[0],
			message: `${listSome(files)} differ only in letter case, so one overwrites the other on macOS and Windows.`,
			fix: onlyTypes
				? 'Rename one of the sources: `Tabs.svelte` and `tabs.svelte.ts` give such a pair.'
				: 'Rename one of them. If users import it by its path, keep that path as a key of "exports".',
			at: { file: files.findLast((file) => reached.has(file))! }
		};
	});
}
