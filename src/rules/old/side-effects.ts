// What bundlers leave out, or cannot, because of `sideEffects`.
import path from 'node:path';
import picomatch from 'picomatch';
import { isStylesheet } from '../../base/file-kinds.ts';
import { closure, unique } from '../../base/lists.ts';
import { ancestors, normalise } from '../../base/paths.ts';
import { listSome } from '../../base/words.ts';
import { isKitModule } from '../../collect/files/model.ts';
import { moduleOf } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { rootFileOf } from './bundlers.ts';
import { nearestKey } from './rule.ts';
import type { ManifestChange, Model, Problem } from './rule.ts';
import { isBare, reExports, skippedModules } from './skipped-modules.ts';
import type { SkippedModules } from './skipped-modules.ts';

export function sideEffectsProblems(model: Model): Problem[] {
	const { sideEffects } = model.manifest;
	if (sideEffects === undefined) return undeclaredProblems(model);
	if (sideEffects !== false && !Array.isArray(sideEffects)) return [];
	// As in webpack, a pattern without a slash matches at any depth.
	const patterns = (sideEffects || [])
		.filter((each): each is string => typeof each === 'string' && each !== '')
		.map((each) => (each.includes('/') ? normalise(each) : `**/${each}`));
	const matches = patterns.length > 0 ? picomatch(patterns, { dot: true }) : (): boolean => false;
	const isDropped = (file: string): boolean => !matches(file);
	// Bundlers read the field of the nearest package.json.
	const hasOwnManifest = (file: string): boolean =>
		ancestors(path.posix.dirname(file)).some((folder) => folder !== '.' && model.moduleTypes.has(folder));
	const skipped = skippedModules(model);
	const list = { isDropped, skipped, lacks: (file: string) => isDropped(file) && !hasOwnManifest(file) };
	const scripts = droppedScripts(model, list);
	const ofStyles = styleProblems(model, list);
	const reported = new Set(scripts.flatMap(({ files }) => files));
	return [
		...(ofStyles.length > 0 ? ofStyles : styleImporterProblems(model, list, reported)),
		...scripts.map((dropped) => scriptProblem(model, dropped))
	];
}

/** What `sideEffects` covers. */
interface List {
	isDropped: (file: string) => boolean;
	/** The same, for a file that no other package.json speaks for. */
	lacks: (file: string) => boolean;
	skipped: SkippedModules;
}

const hasMark = ({ facts }: Model, file: string, kind: string): boolean =>
	facts.get(file)?.constructs.some((mark) => mark.kind === kind) ?? false;

const quoted = (patterns: string[]): string => patterns.map((each) => JSON.stringify(each)).join(', ');

const listFix = ({ manifest }: Model, patterns: string[]): string =>
	manifest.sideEffects
		? `Add ${quoted(patterns)} to the list.`
		: `Write \`"sideEffects": [${quoted(patterns)}]\`.`;

const listChanges = ({ manifest }: Model, patterns: string[]): ManifestChange[] =>
	manifest.sideEffects
		? patterns.map((append) => ({ key: ['sideEffects'], append }))
		: [{ key: ['sideEffects'], set: patterns }];

function stylesheetsOf({ entries, edges }: Model): string[] {
	const imported = edges.flatMap((edge) =>
		isBare(edge) && edge.resolution.kind === 'file' ? (moduleOf(edge) ?? []) : []
	);
	// Sass sources and `style` targets are pulled in by other stylesheets, which no bundler shakes.
	const offered = entries
		.filter(
			({ file, target }) =>
				file.endsWith('.css') && !target.conditions.some((name) => name === 'style' || name === 'sass')
		)
		.map(({ file }) => file);
	return unique([...imported.filter(isStylesheet), ...offered]);
}

const globsOf = (files: string[]): string[] => unique(files.map((file) => `**/*${path.posix.extname(file)}`));

const loadsPackage = ({ specifier, resolution }: Edge): boolean =>
	resolution.kind === 'package' && resolution.name !== 'svelte' && !isKitModule(specifier);

/** The script that a bare import is there to run, if running it does anything. */
function scriptRunBy(model: Model, edge: Edge): string | undefined {
	const target = isBare(edge) ? moduleOf(edge) : undefined;
	if (target === undefined || !/module$/.test(model.facts.get(target)?.kind ?? '')) return undefined;
	const bareIn = (file: string): Edge[] => (model.edgesFrom.get(file) ?? []).filter(isBare);
	const run = closure([target], (file) => bareIn(file).flatMap((each) => moduleOf(each) ?? []));
	const acts = (file: string): boolean =>
		isStylesheet(file) || hasMark(model, file, 'side-effect') || bareIn(file).some(loadsPackage);
	return [...run].some(acts) ? target : undefined;
}

/** The files that import a stylesheet for its effect, be it the package's own or a dependency's. */
const styleImporters = ({ edges }: Model): string[] =>
	unique(
		edges
			.filter((edge) => isBare(edge) && isStylesheet(moduleOf(edge) ?? edge.specifier))
			.map(({ file }) => file)
	);

/** Every module that a list must name, since it is imported, or offered as an entry, for what it does. */
function modulesToKeep(model: Model, { toRun }: SkippedModules): string[] {
	const imported = model.edges.flatMap((edge) => scriptRunBy(model, edge) ?? []);
	const loaders = model.edges.filter((edge) => isBare(edge) && loadsPackage(edge)).map(({ file }) => file);
	const offered = model.entries
		.filter(({ file, target }) => target.field !== 'bin' && hasMark(model, file, 'side-effect'))
		.map(({ file }) => file);
	return unique([...toRun([...imported, ...styleImporters(model), ...loaders]), ...offered]);
}

const asPattern = (file: string): string => `./${file}`;

function styleProblems(model: Model, { isDropped, skipped }: List): Problem[] {
	const dropped = stylesheetsOf(model).filter(isDropped);
	if (dropped.length === 0) return [];
	const patterns = [...globsOf(dropped), ...modulesToKeep(model, skipped).filter(isDropped).map(asPattern)];
	return [
		{
			fault: 'side-effects-drop-css',
			message: `"sideEffects" tells bundlers that importing ${listSome(dropped)} does nothing, so webpack drops the styles from production builds.`,
			fix: listFix(model, patterns),
			changes: listChanges(model, patterns),
			at: { key: ['sideEffects'] }
		}
	];
}

/** The stylesheets are covered, but a module on the way to one is not. `reported` have a finding already. */
function styleImporterProblems(model: Model, { lacks, skipped }: List, reported: Set<string>): Problem[] {
	const files = skipped
		.toRun(styleImporters(model))
		.filter((file) => lacks(file) && !reported.has(file) && !skipped.mayBeKept(file));
	if (files.length === 0) return [];
	const patterns = files.map(asPattern);
	return [
		{
			fault: 'side-effects-drop-css:importer',
			message: `"sideEffects" does not list ${listSome(files)}, so production builds skip ${files.length > 1 ? 'them and lose the stylesheets that they import' : 'it and lose the stylesheets that it imports'}. The dev server keeps the styles.`,
			fix: listFix(model, patterns),
			changes: listChanges(model, patterns),
			at: { key: ['sideEffects'] }
		}
	];
}

interface DroppedScript {
	edge: Edge;
	script: string;
	/** What the list lacks for the import to run. */
	files: string[];
}

function droppedScripts(model: Model, { lacks, skipped }: List): DroppedScript[] {
	// A module stays where one of its exports is used, as with the chunks that bundlers also import bare.
	const used = new Set(model.edges.filter((edge) => edge.kind === 'static' && !isBare(edge)).map(moduleOf));
	return model.edges.flatMap((edge) => {
		const script = scriptRunBy(model, edge);
		if (script === undefined || used.has(script)) return [];
		const files = unique([script, ...skipped.toRun([edge.file])]).filter(lacks);
		return files.every(skipped.mayBeKept) ? [] : [{ edge, script, files }];
	});
}

function scriptProblem(model: Model, { edge, script, files }: DroppedScript): Problem {
	const patterns = files.map(asPattern);
	const subject = files.includes(script) ? 'it' : `importing ${listSome(files)}`;
	return {
		fault: 'side-effects-drop-script',
		cause: script,
		specifier: { shipped: edge.specifier },
		message: `\`${edge.specifier}\` is imported for what it does, but "sideEffects" tells bundlers that ${subject} does nothing, so production builds drop it.`,
		fix: model.manifest.sideEffects ? `Add ${quoted(patterns)} to "sideEffects".` : listFix(model, patterns),
		changes: listChanges(model, patterns),
		at: { file: edge.file, offset: edge.offset }
	};
}

function undeclaredProblems(model: Model): Problem[] {
	const root = rootFileOf(model);
	if (root === undefined) return [];
	const passedOnBy = (file: string): string[] =>
		(model.edgesFrom.get(file) ?? []).filter(reExports).flatMap((edge) => moduleOf(edge) ?? []);
	const parts = [...closure([root], passedOnBy)].filter(
		(file) =>
			model.facts.get(file)?.kind === 'component' ||
			(hasMark(model, file, 'export') && passedOnBy(file).length === 0)
	);
	if (parts.length < 2) return [];
	const skipped = skippedModules(model);
	// All of these run in every app today, so the first list must not drop any.
	const active = [...model.facts.keys()].filter(
		(file) =>
			hasMark(model, file, 'side-effect') ||
			hasMark(model, file, 'defines-element') ||
			skipped.isImportedForEffect(file)
	);
	const commands = model.entries.filter(({ target }) => target.field === 'bin').map(({ file }) => file);
	const modules = [...modulesToKeep(model, skipped), ...skipped.toRunAlways(active)];
	const patterns = unique([
		'**/*.css',
		...globsOf(stylesheetsOf(model)),
		...modules.filter((file) => !commands.includes(file)).map(asPattern)
	]);
	return [
		{
			fault: 'side-effects-undeclared',
			message: `The root entry re-exports ${parts.length} modules and there is no "sideEffects", so an app that imports one may get the styles and set-up code of all.`,
			fix: `${listFix(model, patterns)} Add any other file that must run although none of its exports is used.`,
			at: nearestKey(model, 'exports', 'svelte', 'main')
		}
	];
}
