// What works in the project's own app, and fails once a bundler meets it in node_modules.
import { closure, uniqueBy } from '../../base/lists.ts';
import { computedTargets } from '../../collect/files/computed-imports.ts';
import { isForTypes } from '../../collect/files/entries.ts';
import { componentsOf, isKitModule, constructsOf } from '../../collect/files/model.ts';
import { runtimeImports } from '../../collect/files/names.ts';
import { bundlerConditions, fileOfResolution, lookUp, splitSpecifier } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import type { Installed } from '../../project/installed.ts';
import type { Model, Problem } from './rule.ts';

/** The file that a Svelte app gets when it imports the package by its name. */
export function rootFileOf({ manifest, entries }: Model): string | undefined {
	if (manifest.exports) {
		const target = lookUp(manifest, '.', bundlerConditions);
		return entries.find(({ file }) => `./${file}` === target)?.file;
	}
	return ['svelte', 'module', 'main']
		.map((field) => entries.find(({ target }) => target.field === field)?.file)
		.find(Boolean);
}

/** The files that are meant for an app's bundle. Other entries may be plugins and commands, which only Node runs. */
function filesForApps(model: Model): Set<string> {
	const entries = model.entries.filter(
		({ target }) => !isForTypes(target) && (target.field === 'svelte' || target.conditions.includes('svelte'))
	);
	return closure([...entries.map(({ file }) => file), ...componentsOf(model)], (file) =>
		(model.edgesFrom.get(file) ?? []).flatMap(({ kind, resolution }) =>
			kind === 'type' ? [] : (fileOfResolution(resolution) ?? [])
		)
	);
}

export function optionalPeerProblems(model: Model): Problem[] {
	const { dependencies, optionalDependencies, peerDependencies } = model.manifest;
	const peerDependenciesMeta = model.manifest.peerDependenciesMeta as Installed['peerDependenciesMeta'];
	const root = rootFileOf(model);
	if (root === undefined || !peerDependenciesMeta) return [];
	// Whoever imports a Svelte library has Svelte, and apps without Kit are the matter of the `kit-` rules.
	const mayBeAbsent = (name: string): boolean =>
		name !== 'svelte' &&
		Boolean(peerDependenciesMeta[name]?.optional) &&
		peerDependencies?.[name] !== undefined &&
		(dependencies?.[name] ?? optionalDependencies?.[name]) === undefined;
	const running = filesRunBy(model, [root]);
	const problems = runtimeImports(model).flatMap(({ file, offset, kind, specifier, resolution }) => {
		if (kind !== 'static' || resolution.kind !== 'package' || isKitModule(specifier)) return [];
		const { name } = resolution;
		if (!running.has(file) || !mayBeAbsent(name)) return [];
		return [
			{
				fault: 'optional-peer-required' as const,
				cause: name,
				message: `\`${name}\` is an optional peer, but the root entry leads to this import, so an app without it fails, whatever it takes from the package.`,
				fix: `Take "${name}" out of "peerDependenciesMeta". Or, in a major release, export this from an entry of its own and not from the root.`,
				at: { file, offset }
			}
		];
	});
	return uniqueBy(problems, ({ cause, at }) => `${cause}\0${at.file}`);
}

export function workerQueryProblems(model: Model): Problem[] {
	return model.edges.flatMap(({ file, offset, kind, specifier, resolution }): Problem[] => {
		if (kind !== 'static' || resolution.kind !== 'file') return [];
		const { name, query } = splitSpecifier(specifier);
		const flags = new URLSearchParams(query);
		if (!flags.has('worker') && !flags.has('sharedworker')) return [];
		const worker = flags.has('worker') ? 'Worker' : 'SharedWorker';
		return [
			{
				fault: 'import-worker-query',
				cause: 'worker',
				message: `Vite's dev server cannot pre-bundle a package that imports with \`${query}\`, and other bundlers do not know the query.`,
				fix: `Start it with \`new ${worker}(new URL('${name}', import.meta.url), { type: 'module' })\`.`,
				at: { file, offset }
			}
		];
	});
}

export function computedImportProblems(model: Model): Problem[] {
	const marks = constructsOf(model, 'computed-import');
	const bundled = marks.length > 0 ? filesForApps(model) : new Set();
	return marks
		.filter(({ file, detail }) => bundled.has(file) && computedTargets(model.packed, file, detail).length > 0)
		.map(({ file, offset, detail }) => ({
			fault: 'import-computed',
			message: `Vite does not follow an \`import()\` with a variable inside a package, so \`${detail}\` is left out of the app's build and fails to load.`,
			fix: 'Write one `import()` with a plain string for each file, and choose among them.',
			at: { file, offset }
		}));
}

export function asyncFlagProblems(model: Model): Problem[] {
	// Where the project lacks the flag too, its compiler has said so.
	const compiles = (file: string): boolean =>
		!model.facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error');
	return constructsOf(model, 'feature')
		.filter(({ file, detail }) => detail === 'await' && compiles(file))
		.map(({ file, offset }) => ({
			fault: 'await-needs-flag',
			cause: 'await',
			message:
				'This `await` compiles only in apps that set `compilerOptions.experimental.async`. Your own config does not ship.',
			fix: 'Use an `{#await}` block. If the package is only for such apps, say so in its README and turn this rule off.',
			at: { file, offset }
		}));
}

export function refusedStyleProblems({ refusedStyles = [] }: Model): Problem[] {
	return refusedStyles.map(({ file, offset, message }) => ({
		fault: 'style-unminifiable',
		message: `Lightning CSS, with which Vite 8 minifies, refuses this and stops the app's build: ${message}`,
		fix: 'Correct the rule, or remove it.',
		at: { file, offset }
	}));
}

export function sourceMapProblems({ absentSources = [] }: Model): Problem[] {
	return absentSources.map(({ file, source }) => ({
		fault: 'source-map-incomplete',
		cause: 'maps',
		message: `This file's source map names \`${source}\`, which is neither published nor inside the map, so debuggers show nothing and Vite warns.`,
		fix: 'Set `"inlineSources": true`, publish the sources, or leave the maps out.',
		at: { file }
	}));
}
