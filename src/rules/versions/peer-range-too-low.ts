import { features } from '../../base/syntax/svelte-features.ts';
import type { Feature, FeatureId } from '../../base/syntax/svelte-features.ts';
import { constructsOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { svelteExports, svelteTypes } from '../../collect/frameworks/tables.ts';
import type { Releases } from '../../collect/frameworks/tables.ts';
import { floorOf, isBefore, svelteRangeOf } from '../../project/svelte-range.ts';
import { keepClassFields, loweredStateField } from '../code/shared/class-fields.ts';
import { compiles } from '../code/shared/diagnostics.ts';
import { defineRule, error, notice, warning } from '../rule.ts';
import type { EvidenceWith } from '../rule.ts';
import { filesForEveryVersion } from './shared/entries.ts';
import { importedExports, lookUpExport, namespaceMembers, usesOfAdded } from './shared/export-uses.ts';
import type { ExportUse } from './shared/export-uses.ts';
import { rangeTooLow } from './shared/ranges.ts';
import type { Requirement } from './shared/ranges.ts';
import { earlyTypes, earlyValues } from './shared/svelte-3.ts';

/** Entries that are named for Svelte 5, and so need not work on older releases. */
const forSvelte5 = /(^|\/)(svelte-?5|v5|runes|next)($|\/)/;

interface SvelteRequirement extends Requirement {
	variant?: Feature['soft'] | 'svelte-3' | 'lowered' | 'types' | 'dependency' | 'optional';
	/** How to do without it. */
	instead?: string;
}

export default defineRule({
	id: 'peer-range-too-low',
	summary: 'The peer range allows a Svelte that is too old for the shipped code.',
	why: "The install succeeds and the build or the page breaks. The minimum version comes from syntax, runes, imports of Svelte's modules, the types that declarations take from them, and the peer ranges of installed dependencies. An export that only the installed Svelte has counts as newer than the last release that svelte-gate knows. There is one finding, at the code that needs the newest release, and it lists every other place for which the oldest allowed version is too old. Entries named for a version, such as `./svelte5`, are left out. So are a module's rune whose failure is caught, and members of `import * as svelte` that are used only after a check.",
	fix: 'Write the range that the finding gives, or do without what needs it. `--fix` never drops a major version.',
	variants: {
		usual: error('Apps on the oldest Svelte that the range allows'),
		dependency: error('Apps on the oldest Svelte that the range allows', 'A dependency needs a newer Svelte'),
		lowered: error('Apps on a Svelte before 5.31', 'The build moved state into a constructor'),
		'svelte-3': warning(
			'Apps on the oldest Svelte 3 that the range allows',
			'A later Svelte 3, or 4.0, is enough'
		),
		typescript: warning('Svelte 4 apps without a TypeScript preprocessor', 'A script ships as TypeScript'),
		'form-default': warning('Forms in apps on a Svelte before 5.6', '`defaultValue` or `defaultChecked`'),
		types: warning(
			'TypeScript users on the oldest Svelte, for whom the type becomes `any`',
			'Only a type needs a newer Svelte'
		),
		optional: notice('A dependency needs a newer Svelte, as an optional peer')
	},
	needs: ['files'],
	check(evidence) {
		const { files } = evidence;
		const range = svelteRangeOf(files.manifest);
		const floor = range === undefined ? undefined : floorOf(range);
		if (range === undefined || !floor) return [];

		const forEveryVersion = filesForEveryVersion(files, forSvelte5);
		const inCode = [...ofSyntax(evidence), ...ofExports(evidence)]
			.filter(({ at }) => 'file' in at && forEveryVersion.has(at.file))
			.map((each): SvelteRequirement =>
				isBefore('4.0.0', each.release) ? each : { ...each, variant: 'svelte-3' }
			);
		const unmet = [...inCode, ...ofDependencies(files), ...ofTypes(evidence)].filter(({ release }) =>
			isBefore(floor, release)
		);
		const hasError = unmet.some(({ variant }) => !variant || variant === 'dependency');
		return unmet.map((requirement) => {
			const { variant, what, release, instead, at } = requirement;
			if (variant === 'lowered') {
				return {
					variant,
					subject: 'target',
					cause: 'target',
					message: `The build moved this state into a constructor, which needs Svelte ${release}, but the range \`${range}\` allows ${floor === '0.0.0' ? 'any version' : floor}.`,
					fix: keepClassFields,
					at
				};
			}
			const finding = rangeTooLow(files, 'svelte', range, requirement);
			// The merged finding has the message of an error, but the fix for the newest release, which must then say why.
			const why =
				hasError && variant && variant !== 'dependency' ? `${what} needs Svelte ${release}.` : undefined;
			return {
				...finding,
				variant,
				fix: [why, finding.fix, instead].filter(Boolean).join(' '),
				// A dependency with Svelte as an optional peer may never use it, so it does not raise the range.
				...(variant === 'optional' && { changes: [], priority: 0 })
			};
		});
	}
});

function ofSyntax(evidence: EvidenceWith<'files'>): SvelteRequirement[] {
	return constructsOf(evidence.files, 'feature').flatMap(
		({ file, offset, detail }): SvelteRequirement | [] => {
			const { since: release, name: what, soft, instead }: Feature = features[detail as FeatureId];
			const point = detail === 'constructorState' ? loweredStateField(evidence, file) : undefined;
			if (!point) return { release, what, instead, variant: soft, at: { file, offset } };
			// If the project's own compiler is too old for it, `compile-error` reports it.
			return compiles(evidence.files, file) ? { release, what, variant: 'lowered', at: { file, point } } : [];
		}
	);
}

function ofExports({ files, frameworks }: EvidenceWith<'files'>): SvelteRequirement[] {
	const newer = frameworks?.get('svelte');
	const find = (releases: Releases): ExportUse[] => [
		...importedExports(files.edges, releases),
		...namespaceMembers(files, releases)
	];
	return [
		...usesOfAdded(svelteExports, newer && { version: newer.version, names: newer.values }, find),
		...find(earlyValues)
	];
}

/** These are shown at the specifier, the only part of a generated declaration that can be traced to its source. */
function ofTypes({
	files: { edges, facts, reached },
	frameworks
}: EvidenceWith<'files'>): SvelteRequirement[] {
	const newer = frameworks?.get('svelte');
	const imports = edges.filter(
		({ file }) => facts.get(file)?.kind === 'declaration' && !forSvelte5.test(reached.get(file) ?? '')
	);
	const find = (releases: Releases): ExportUse[] =>
		imports.flatMap(({ file, offset, specifier, names, typeNames = [] }) =>
			[...new Set(['*', ...names.map(({ name }) => name), ...typeNames])].flatMap((name) =>
				lookUpExport(releases, specifier, name, { file, offset })
			)
		);
	const named = [
		...usesOfAdded(svelteTypes, newer && { version: newer.version, names: newer.declared }, find),
		...find(earlyTypes)
	];
	const generic = imports
		.filter(({ genericComponent }) => genericComponent)
		.map(({ file, offset }) => ({
			release: '4.0.0',
			what: '`SvelteComponent` with type arguments',
			instead: 'Svelte 3 has `SvelteComponentTyped` for that.',
			at: { file, offset }
		}));
	return [
		...named.map((use) => (use.name === '*' ? use : { ...use, what: `The type ${use.what}` })),
		...generic
	].map((use) => ({ ...use, variant: 'types' }));
}

function ofDependencies({ manifest, installed }: Model): SvelteRequirement[] {
	return Object.keys(manifest.dependencies ?? {}).flatMap((name): SvelteRequirement | [] => {
		const dependency = installed.get(name);
		const range = dependency && svelteRangeOf({ peerDependencies: dependency.peerDependencies });
		const release = range && floorOf(range);
		if (!dependency || !release) return [];
		return {
			release,
			what: `By its own peer range, the dependency ${name} ${dependency.version}`,
			variant: dependency.peerDependenciesMeta?.svelte?.optional ? 'optional' : 'dependency',
			at: { key: ['dependencies', name] }
		};
	});
}
