import { unique, uniqueBy } from '../../base/lists.ts';
import { componentsOf, isKitModule, constructsOf } from '../../collect/files/model.ts';
import { fileOfResolution } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import { declares } from '../../project/manifest.ts';
import { nearestKey } from './rule.ts';
import type { Model, Problem } from './rule.ts';

const isEnvironment = ({ specifier, names }: Edge): boolean =>
	/^\$app\/(environment|env)$/.test(specifier) &&
	// esm-env has no match for `building` or `version`.
	names.every(({ name }) => name !== 'building' && name !== 'version');

const useEsmEnv =
	'Import `BROWSER` and `DEV` from `esm-env`, which works with any bundler, and add it to "dependencies"';

const optionalKit =
	' Apps without Kit can use the rest of the package, so mark the peer as optional in "peerDependenciesMeta".';

export function svelteProblems(model: Model): Problem[] {
	const { dependencies, peerDependencies } = model.manifest;
	if (dependencies?.svelte !== undefined && peerDependencies?.svelte === undefined) {
		return [
			{
				fault: 'svelte-not-peer',
				message:
					'Svelte is a dependency, not a peer, so an app on another version gets a second copy. Vite uses one of them; under webpack the components run on the wrong one.',
				fix: 'Move "svelte" to "peerDependencies", with a range of every version that works, since npm refuses to install beside any other. List it in "devDependencies" for your own work.',
				at: { key: ['dependencies', 'svelte'] }
			}
		];
	}
	const importsSvelte = model.edges.some(
		({ resolution }) => resolution.kind === 'package' && resolution.name === 'svelte'
	);
	const needsCompiler =
		componentsOf(model).length > 0 || [...model.facts.values()].some(({ kind }) => kind === 'runes-module');
	if (declares(model.manifest, 'svelte') || !(importsSvelte || needsCompiler)) return [];
	const { scripts = {}, devDependencies = {} } = model.manifest;
	const usesPackager =
		'@sveltejs/package' in devDependencies ||
		Object.values(scripts).some((script) => script.includes('svelte-package'));
	// An app's own Svelte is found in any case. What is lost is the warning that it is too old.
	const matters = usesPackager || constructsOf(model, 'feature').length > 0;
	return [
		{
			fault: matters ? 'svelte-undeclared' : 'svelte-undeclared:any-version',
			message: 'The package uses Svelte, but does not declare it as a peer dependency.',
			fix: 'Add "svelte" to "peerDependencies", with the versions that you support.',
			at: nearestKey(model, 'peerDependencies', 'dependencies', 'devDependencies')
		}
	];
}

export function kitProblems(model: Model): Problem[] {
	const all = model.edges.filter(({ specifier, optional }) => isKitModule(specifier) && !optional);
	const atRunTime = all.filter(({ kind }) => kind !== 'type');
	const onlyEnvironment = all.every(isEnvironment);

	if (declares(model.manifest, '@sveltejs/kit')) {
		return (onlyEnvironment ? atRunTime : []).map(({ file, offset, specifier }) => ({
			fault: 'kit-environment-only',
			cause: 'kit',
			message: `\`${specifier}\` is the only reason why this package needs SvelteKit, and fails in every other app.`,
			fix: `${useEsmEnv}. Then drop the dependency on Kit.`,
			at: { file, offset }
		}));
	}
	const everyAppNeedsKit = atRunTime.some(({ file }) => model.reached.get(file) === '.');
	return uniqueBy([...atRunTime, ...all], ({ file, specifier }) => `${file}\0${specifier}`).map((edge) => ({
		fault:
			edge.kind === 'type'
				? 'kit-undeclared:types'
				: onlyEnvironment
					? 'kit-undeclared:environment'
					: 'kit-undeclared',
		cause: 'kit',
		// Where code needs Kit, the types that do too are the same problem.
		priority: Number(edge.kind !== 'type'),
		message: `\`${edge.specifier}\` is part of SvelteKit, which the package does not declare. ${edge.kind === 'type' ? 'Only types need it, and they turn into `any` in apps without Kit.' : 'The import fails in apps without Kit.'}`,
		fix:
			onlyEnvironment && edge.kind !== 'type'
				? `${useEsmEnv}.`
				: `Add "@sveltejs/kit" to "peerDependencies", or take the value as a prop or argument.${everyAppNeedsKit ? '' : optionalKit}`,
		at: { file: edge.file, offset: edge.offset }
	}));
}

export function importMetaProblems(model: Model): Problem[] {
	return constructsOf(model, 'import-meta-env').map(({ file, offset }) => ({
		fault: 'import-meta-env',
		cause: 'env',
		message:
			'`import.meta.env` comes from Vite. Recent webpack defines a few keys, such as `DEV`; in Node and under other bundlers, reading a key throws.',
		fix: `${useEsmEnv}, or take the value as an argument.`,
		at: { file, offset }
	}));
}

const serverOnly = /(^|\/)server\/|\.server\.[^/]+$/;
const serverGuards = /^\$(app\/(server|env\/private)|env\/(static|dynamic)\/private)$/;

/** Kit keeps an app's own server files out of the browser by their names, but a package's only by what they import. */
export function serverFileProblems(model: Model): Problem[] {
	if (!declares(model.manifest, '@sveltejs/kit')) return [];
	const running = model.edges.filter(({ kind }) => kind !== 'type');
	// Only the ways in count: a helper behind a guarded module is safe.
	const waysIn = unique([
		...model.entries.filter(({ target }) => target.field !== 'bin').map(({ file }) => file),
		...running
			.filter(({ file }) => !serverOnly.test(file))
			.flatMap(({ resolution }) => fileOfResolution(resolution) ?? [])
	]);
	const exportsCode = (file: string): boolean =>
		model.facts.get(file)?.constructs.some(({ kind }) => kind === 'export') ?? false;
	const isGuarded = (file: string): boolean =>
		[...filesRunBy(model, [file])].some((each) =>
			model.edgesFrom
				.get(each)
				?.some(({ kind, specifier }) => kind !== 'type' && serverGuards.test(specifier))
		);

	return waysIn
		.filter((file) => serverOnly.test(file) && exportsCode(file) && !isGuarded(file))
		.map((file) => ({
			fault: 'server-file-unguarded',
			cause: 'unguarded',
			message:
				'This file is named as server-only, but in a package the name protects nothing: Kit will let browser code import it.',
			fix: "Add `import '$app/server';`, which makes Kit refuse it in browser code. Only Kit can load the file then, so leave it out if scripts or other servers import it.",
			at: { file }
		}));
}
