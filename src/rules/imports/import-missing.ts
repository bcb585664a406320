import semver from 'semver';
import { groupBy, unique } from '../../base/lists.ts';
import type { Model } from '../../collect/files/model.ts';
import { runtimeImports } from '../../collect/files/names.ts';
import { bundlerConditions, lookUp, serverConditions, splitSpecifier } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { dependsOnSvelteVersion } from '../../collect/frameworks/tables.ts';
import { consumerFields, packageNameOf } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';
import { exportTargets } from '../../project/targets.ts';
import { defineRule, error, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { isSvelteInternal } from './import-svelte-internal.ts';
import { checkImports, isSubpathImport, urlVariant } from './shared/file-imports.ts';
import type { Description } from './shared/file-imports.ts';

export default defineRule({
	id: 'import-missing',
	summary:
		'An import names a file that is not in the package, or an entry that the package or an installed dependency does not export.',
	why: "The consumer's build fails. This rule and the other `import-` rules about files also follow `@import`, `url()` and `new URL(..., import.meta.url)`, where the path starts with `./` or `../`.",
	fix: 'Correct the path, or make the build write the file.',
	variants: {
		usual: error('Every app, when it is built'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`'),
		self: error(
			'Every app, when it is built',
			'The package imports itself by an entry that it does not export'
		),
		dependency: error('Every app, when it is built', 'A dependency does not export the entry')
	},
	needs: ['files'],
	check: ({ files }) => [...checkImports(files, describeMissing), ...unexportedByDependencies(files)]
});

export function describeMissing(edge: Edge): Description<'url' | 'self'> | undefined {
	const { specifier, resolution } = edge;
	if (isSubpathImport(edge)) return undefined;
	if (resolution.kind === 'unmapped')
		return {
			variant: 'self',
			cause: specifier,
			message: `\`${specifier}\` names this package, whose "exports" has no such entry.`,
			fix: 'Write a relative path, or export it.'
		};
	if (resolution.kind !== 'missing') return undefined;
	return {
		variant: urlVariant(edge),
		cause: resolution.wanted,
		message: `\`${specifier}\` does not exist in the package.`,
		fix: `Correct the path, or add ${resolution.wanted} to what the build writes.`
	};
}

/** Imports of an installed dependency that no bundler can resolve through its `exports`. */
function unexportedByDependencies(model: Model): RuleFinding<'dependency'>[] {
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
			return group.map(({ file, offset }) => ({
				variant: 'dependency',
				subject: specifier,
				cause: specifier,
				message: `\`${specifier}\` is not a run-time entry in the "exports" of ${name} ${dependency.version}, so no bundler resolves it.`,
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
