// What `sideEffects` in package.json covers, and what it must list.
import path from 'node:path';
import picomatch from 'picomatch';
import { isStylesheet } from '../../base/file-kinds.ts';
import { closure, unique } from '../../base/lists.ts';
import { ancestors, normalise } from '../../base/paths.ts';
import { hasConstruct, isKitModule } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { moduleOf } from '../files/resolve.ts';
import type { Edge } from '../files/resolve.ts';
import { isBare, skippedModules } from './skipped-modules.ts';
import type { SkippedModules } from './skipped-modules.ts';

export interface SideEffects {
	isUnlisted: (file: string) => boolean;
	/** Unlisted, and not under a nested package.json, whose own field bundlers would read. */
	lacks: (file: string) => boolean;
	skipped: SkippedModules;
}

/** Undefined unless the field lets bundlers drop anything. */
export function readSideEffects(model: Model): SideEffects | undefined {
	const { sideEffects } = model.manifest;
	if (sideEffects !== false && !Array.isArray(sideEffects)) return undefined;
	// As in webpack, a pattern without a slash matches at any depth.
	const patterns = (sideEffects || [])
		.filter((each): each is string => typeof each === 'string' && each !== '')
		.map((each) => (each.includes('/') ? normalise(each) : `**/${each}`));
	const matches = patterns.length > 0 ? picomatch(patterns, { dot: true }) : (): boolean => false;
	const hasOwnManifest = (file: string): boolean =>
		ancestors(path.posix.dirname(file)).some((folder) => folder !== '.' && model.moduleTypes.has(folder));
	return {
		isUnlisted: (file) => !matches(file),
		lacks: (file) => !matches(file) && !hasOwnManifest(file),
		skipped: skippedModules(model)
	};
}

export const asPattern = (file: string): string => `./${file}`;

export const globsOf = (files: string[]): string[] =>
	unique(files.map((file) => `**/*${path.posix.extname(file)}`));

export function stylesheetsOf({ entries, edges }: Model): string[] {
	const imported = edges.flatMap((edge) =>
		isBare(edge) && edge.resolution.kind === 'file' ? (moduleOf(edge) ?? []) : []
	);
	// Sass sources and `style` targets are pulled in by other stylesheets, which no bundler tree-shakes.
	const exported = entries
		.filter(
			({ file, target }) =>
				file.endsWith('.css') && !target.conditions.some((name) => name === 'style' || name === 'sass')
		)
		.map(({ file }) => file);
	return unique([...imported.filter(isStylesheet), ...exported]);
}

/** The files that import a stylesheet for its side effects, whether it is the package's own or a dependency's. */
export const styleImporters = ({ edges }: Model): string[] =>
	unique(
		edges
			.filter((edge) => isBare(edge) && isStylesheet(moduleOf(edge) ?? edge.specifier))
			.map(({ file }) => file)
	);

/** Every module that a list must name, since it is imported, or exported as an entry, for its side effects. */
export function modulesToKeep(model: Model, { toRun }: SkippedModules): string[] {
	const imported = model.edges.flatMap((edge) => scriptRunBy(model, edge) ?? []);
	const loaders = model.edges.filter((edge) => isBare(edge) && loadsPackage(edge)).map(({ file }) => file);
	const exported = model.entries
		.filter(({ file, target }) => target.field !== 'bin' && hasConstruct(model, file, 'side-effect'))
		.map(({ file }) => file);
	return unique([...toRun([...imported, ...styleImporters(model), ...loaders]), ...exported]);
}

/** The bare imports of scripts that production builds drop, each with the files that the list lacks for it to run. */
export function droppedScripts(
	model: Model,
	{ lacks, skipped }: SideEffects
): { edge: Edge; script: string; files: string[] }[] {
	// A module stays where one of its exports is used, as with the chunks that bundlers also import bare.
	const used = new Set(model.edges.filter((edge) => edge.kind === 'static' && !isBare(edge)).map(moduleOf));
	return model.edges.flatMap((edge) => {
		const script = scriptRunBy(model, edge);
		if (script === undefined || used.has(script)) return [];
		const files = unique([script, ...skipped.toRun([edge.file])]).filter(lacks);
		return files.every(skipped.mayBeKept) ? [] : [{ edge, script, files }];
	});
}

const loadsPackage = ({ specifier, resolution }: Edge): boolean =>
	resolution.kind === 'package' && resolution.name !== 'svelte' && !isKitModule(specifier);

/** The script that a bare import is there to run, if running it does anything. */
function scriptRunBy(model: Model, edge: Edge): string | undefined {
	const target = isBare(edge) ? moduleOf(edge) : undefined;
	if (target === undefined || !/module$/.test(model.facts.get(target)?.kind ?? '')) return undefined;
	const bareIn = (file: string): Edge[] => (model.edgesFrom.get(file) ?? []).filter(isBare);
	const run = closure([target], (file) => bareIn(file).flatMap((each) => moduleOf(each) ?? []));
	const hasEffect = (file: string): boolean =>
		isStylesheet(file) || hasConstruct(model, file, 'side-effect') || bareIn(file).some(loadsPackage);
	return [...run].some(hasEffect) ? target : undefined;
}

/** The list for a package that has no `sideEffects` yet. */
export function patternsToList(model: Model): string[] {
	const skipped = skippedModules(model);
	// All of these run in every app today, so the first list must not drop any.
	const withEffects = [...model.facts.keys()].filter(
		(file) =>
			hasConstruct(model, file, 'side-effect') ||
			hasConstruct(model, file, 'defines-element') ||
			skipped.isImportedForEffect(file)
	);
	const commands = model.entries.filter(({ target }) => target.field === 'bin').map(({ file }) => file);
	const modules = [...modulesToKeep(model, skipped), ...skipped.toRunAlways(withEffects)];
	return unique([
		'**/*.css',
		...globsOf(stylesheetsOf(model)),
		...modules.filter((file) => !commands.includes(file)).map(asPattern)
	]);
}
