// What bundlers leave out, or cannot, because of `sideEffects`.
import path from 'node:path';
import picomatch from 'picomatch';
import { isStylesheet } from '../core/file-kinds.ts';
import { closure, unique } from '../core/lists.ts';
import { ancestors, normalise } from '../core/paths.ts';
import { listSome } from '../core/words.ts';
import { isKitModule } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import { moduleOf } from '../model/resolve.ts';
import type { Edge } from '../model/resolve.ts';
import { rootFileOf } from './bundlers.ts';
import { nearestKey } from './rule.ts';
import type { ManifestChange, Problem } from './rule.ts';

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
	return [...styleProblems(model, isDropped), ...scriptProblems(model, isDropped)];
}

const isBare = ({ kind, names, exportsAll }: Edge): boolean =>
	kind === 'static' && names.length === 0 && !exportsAll;

const passesOn = ({ kind, names, exportsAll }: Edge): boolean =>
	kind === 'static' && (Boolean(exportsAll) || names.some(({ exportedAs }) => exportedAs !== undefined));

const hasMark = ({ facts }: Model, file: string, kind: string): boolean =>
	facts.get(file)?.marks.some((mark) => mark.kind === kind) ?? false;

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

/** The script that a bare import is there to run, if running it does anything. */
function scriptRunBy(model: Model, edge: Edge): string | undefined {
	const target = isBare(edge) ? moduleOf(edge) : undefined;
	if (target === undefined || !/module$/.test(model.facts.get(target)?.kind ?? '')) return undefined;
	const bareIn = (file: string): Edge[] => (model.edgesFrom.get(file) ?? []).filter(isBare);
	const loadsForEffect = ({ specifier, resolution }: Edge): boolean =>
		resolution.kind === 'package' && resolution.name !== 'svelte' && !isKitModule(specifier);
	const run = closure([target], (file) => bareIn(file).flatMap((each) => moduleOf(each) ?? []));
	const acts = (file: string): boolean =>
		isStylesheet(file) || hasMark(model, file, 'lasting-effect') || bareIn(file).some(loadsForEffect);
	return [...run].some(acts) ? target : undefined;
}

/** What the list must name for the import to stay. A bundler goes around a barrel, and so past the imports in it. */
function filesToKeep({ edgesFrom }: Model, edge: Edge, script: string): string[] {
	return edgesFrom.get(edge.file)!.some(passesOn) ? [script, edge.file] : [script];
}

/** Every script that is imported, or offered as an entry, for what it does. Advice that left one out would drop it. */
function scriptsToKeep(model: Model): string[] {
	const imported = model.edges.flatMap((edge) => {
		const script = scriptRunBy(model, edge);
		return script === undefined ? [] : filesToKeep(model, edge, script);
	});
	const offered = model.entries
		.filter(({ file, target }) => target.field !== 'bin' && hasMark(model, file, 'lasting-effect'))
		.map(({ file }) => file);
	return unique([...imported, ...offered]);
}

const asPattern = (file: string): string => `./${file}`;

function styleProblems(model: Model, isDropped: (file: string) => boolean): Problem[] {
	const dropped = stylesheetsOf(model).filter(isDropped);
	if (dropped.length === 0) return [];
	const patterns = [...globsOf(dropped), ...scriptsToKeep(model).filter(isDropped).map(asPattern)];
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

function scriptProblems(model: Model, isDropped: (file: string) => boolean): Problem[] {
	// A module stays where one of its exports is used, as with the chunks that bundlers also import bare.
	const used = new Set(model.edges.filter((edge) => edge.kind === 'static' && !isBare(edge)).map(moduleOf));
	// Bundlers read the field of the nearest package.json.
	const hasOwnManifest = (file: string): boolean =>
		ancestors(path.posix.dirname(file)).some((folder) => folder !== '.' && model.moduleTypes.has(folder));
	return model.edges.flatMap((edge): Problem[] => {
		const script = scriptRunBy(model, edge);
		if (script === undefined || !isDropped(script) || used.has(script) || hasOwnManifest(script)) return [];
		const patterns = filesToKeep(model, edge, script).filter(isDropped).map(asPattern);
		return [
			{
				fault: 'side-effects-drop-script',
				cause: script,
				specifier: { shipped: edge.specifier },
				message: `\`${edge.specifier}\` is imported for what it does, but "sideEffects" tells bundlers that it does nothing, so production builds drop it.`,
				fix: model.manifest.sideEffects
					? `Add ${quoted(patterns)} to "sideEffects".`
					: listFix(model, patterns),
				changes: listChanges(model, patterns),
				at: { file: edge.file, offset: edge.offset }
			}
		];
	});
}

function undeclaredProblems(model: Model): Problem[] {
	const root = rootFileOf(model);
	if (root === undefined) return [];
	const passedOnBy = (file: string): string[] =>
		(model.edgesFrom.get(file) ?? []).filter(passesOn).flatMap((edge) => moduleOf(edge) ?? []);
	const parts = [...closure([root], passedOnBy)].filter(
		(file) =>
			model.facts.get(file)?.kind === 'component' ||
			(hasMark(model, file, 'export') && passedOnBy(file).length === 0)
	);
	if (parts.length < 2) return [];
	const patterns = unique([
		'**/*.css',
		...globsOf(stylesheetsOf(model)),
		...scriptsToKeep(model).map(asPattern)
	]);
	return [
		{
			fault: 'side-effects-undeclared',
			message: `The root entry passes on ${parts.length} modules and there is no "sideEffects", so an app that imports one may get the styles and set-up code of all.`,
			fix: `${listFix(model, patterns)} Add any other file that must run although none of its exports is used.`,
			at: nearestKey(model, 'exports', 'svelte', 'main')
		}
	];
}
