import semver from 'semver';
import { kindOf } from '../../base/file-kinds.ts';
import { groupBy, unique, uniqueBy } from '../../base/lists.ts';
import { isKitModule } from '../../collect/files/model.ts';
import { runtimeImports } from '../../collect/files/names.ts';
import { bundlerConditions, lookUp, serverConditions, splitSpecifier } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { filesRunBy, serverEntries } from '../../collect/files/server-entries.ts';
import { dependsOnSvelteVersion } from '../../collect/frameworks/tables.ts';
import { consumerFields, declares, packageNameOf, typesPackageOf } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { exportTargets, matchStar } from '../../project/targets.ts';
import type { Model, Problem } from './rule.ts';

/** Imports by name that a consumer's install does not provide. Svelte and Kit have rules of their own. */
export function dependencyProblems(model: Model): Problem[] {
	const { manifest } = model;
	const named = model.edges.flatMap((edge) =>
		edge.resolution.kind === 'package' && !isKitModule(edge.specifier)
			? [{ edge, name: edge.resolution.name }]
			: []
	);
	return [...groupBy(named, ({ name }) => name)].flatMap(([name, group]) => {
		if (
			name === 'svelte' ||
			declares(manifest, name) ||
			(name === '~icons' && declares(manifest, 'unplugin-icons'))
		)
			return [];
		// One package, one problem: it is shown where it does most harm.
		const harmOf = ({ kind, optional }: Edge): number => (kind === 'type' ? 0 : optional ? 1 : 2);
		const edges = group
			.map(({ edge }) => edge)
			.filter(({ kind }) => kind !== 'type' || !declares(manifest, typesPackageOf(name)))
			.sort((a, b) => harmOf(b) - harmOf(a));
		return uniqueBy(edges, ({ file }) => file).map((edge) => ({
			priority: harmOf(edge),
			...(isAlias(model, edge.specifier) ? aliasProblem(edge) : undeclaredProblem(model, edge, name)),
			cause: name,
			at: { file: edge.file, offset: edge.offset }
		}));
	});
}

function isAlias({ aliases, manifest }: Model, specifier: string): boolean {
	const name = packageNameOf(specifier);
	if (manifest.devDependencies?.[name] !== undefined) return false;
	const couldBePackage = /^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i.test(name);
	return (
		!couldBePackage ||
		aliases.some((alias) => specifier.startsWith(`${alias}/`) || matchStar(alias, specifier) !== undefined)
	);
}

function aliasProblem({ specifier, kind }: Edge): Omit<Problem, 'at'> {
	return {
		fault: kind === 'type' ? 'import-alias:types' : 'import-alias',
		message: `\`${specifier}\` is an alias that only this project resolves, and it was left in the output.${kind === 'type' ? ' Only types need it.' : ''}`,
		fix: "Write a relative path. The packager rewrites only the Svelte config's aliases and, from version 3, `#` imports."
	};
}

function undeclaredProblem({ manifest }: Model, { kind, optional }: Edge, name: string): Omit<Problem, 'at'> {
	const forDevelopment = [name, ...(kind === 'type' ? [typesPackageOf(name)] : [])].find(
		(each) => manifest.devDependencies?.[each] !== undefined
	);
	const state = forDevelopment ? 'is declared for development only' : 'is not declared';
	const subject = `\`${forDevelopment ?? name}\` ${state}.`;
	const fix = `${forDevelopment ? `Move "${forDevelopment}"` : `Add "${name}"`} to "dependencies" or "peerDependencies".`;
	if (kind === 'type')
		return {
			fault: 'import-undeclared:types',
			message: `${subject} Only types need it, and they turn into \`any\` for consumers who lack it.`,
			fix
		};
	if (optional) {
		return {
			fault: 'import-undeclared:caught',
			message: `${subject} The code copes without it, but Vite refuses to build an app that lacks it.`,
			fix: `Add "${name}" to "peerDependencies", and \`"${name}": { "optional": true }\` to "peerDependenciesMeta".`
		};
	}
	return {
		fault: 'import-undeclared',
		message: `${subject} Code needs it, so the import fails under a strict install. With npm it works only while something else brings the package along.`,
		fix
	};
}

/** Imports of an installed dependency that its `exports` keeps from every bundler. */
export function unexportedImportProblems(model: Model): Problem[] {
	const { installed, manifest } = model;
	const ofPackages = runtimeImports(model).filter(
		({ optional, resolution, specifier }) =>
			!optional &&
			resolution.kind === 'package' &&
			!isSvelteInternal(specifier) &&
			!dependsOnSvelteVersion(specifier)
	);
	return [...groupBy(ofPackages, ({ specifier }) => splitSpecifier(specifier).name)].flatMap(
		([specifier, group]) => {
			const name = packageNameOf(specifier);
			const dependency = installed.get(name);
			const range = consumerFields.map((field) => manifest[field]?.[name]).find(Boolean);
			// What is installed here says nothing of consumers unless they may get the same version.
			if (!dependency?.exports || !range || !semver.satisfies(dependency.version, range)) return [];
			if (exportsCode({ exports: dependency.exports }, `.${specifier.slice(name.length)}`)) return [];
			return group.map(({ file, offset }): Problem => ({
				fault: 'import-missing:dependency',
				cause: specifier,
				message: `\`${specifier}\` is not among the code that ${name} ${dependency.version} lists in "exports", so no bundler resolves it.`,
				fix: `Import from an entry that ${name} exports or, if only types are needed, write \`import type\`.`,
				at: { file, offset }
			}));
		}
	);
}

/** Under any conditions at all, since a consumer may set its own. */
function exportsCode(manifest: Manifest, subpath: string): boolean {
	const own = exportTargets(manifest).flatMap(({ conditions }) => conditions);
	const every = unique(own).filter((condition) => !condition.startsWith('types'));
	return [bundlerConditions, serverConditions, every].some((conditions) =>
		lookUp(manifest, subpath, conditions)
	);
}

const isSvelteInternal = (specifier: string): boolean => /^svelte\/internal($|\/)/.test(specifier);

export function svelteInternalProblems(model: Model): Problem[] {
	const edges = model.edges.filter(({ specifier }) => isSvelteInternal(specifier));
	const onServer = filesRunBy(
		model,
		serverEntries(model).map(({ file }) => file)
	);
	return edges.map(({ file, offset, specifier, kind }): Problem => {
		const common = { cause: 'internal', at: { file, offset } };
		const isCompiled = specifier === 'svelte/internal/disclose-version' && kindOf(file) === 'module';
		if (specifier === 'svelte/internal' && kind !== 'type' && allowsSvelte5(model.manifest)) {
			return {
				...common,
				fault: 'import-svelte-internal',
				priority: 2,
				message:
					'`svelte/internal` is private to Svelte, and importing it throws in Svelte 5, which the peer range admits.',
				fix: "Use Svelte's public API. If this file is compiled output, ship the component's source instead."
			};
		}
		if (isCompiled && onServer.has(file)) {
			return {
				...common,
				fault: 'import-svelte-internal:compiled',
				priority: 1,
				message:
					'This file holds components that were compiled for the browser, so a server cannot render them.',
				fix: 'Ship the components as source: build with `svelte-package`.'
			};
		}
		return {
			...common,
			fault: 'import-svelte-internal:private',
			priority: 0,
			message: `\`${specifier}\` is private to Svelte, and may change in any release.`,
			fix: "Use Svelte's public API."
		};
	});
}
