import { closure } from '../core/lists.ts';
import { plural } from '../core/words.ts';
import { marksOf } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import { fileOfResolution } from '../model/resolve.ts';
import { admitsSvelte5, floorOf, isBefore, raiseRange, svelteRangeOf } from '../project/svelte-range.ts';
import { features } from '../syntax/svelte-features.ts';
import type { Feature, FeatureId } from '../syntax/svelte-features.ts';
import type { Place, Problem } from './rule.ts';
import table from './svelte-exports.json' with { type: 'json' };

/** By module and name. Written by scripts/svelte-exports.ts. */
const svelteExports = table as Record<
	'added' | 'removed',
	Record<string, Record<string, string> | undefined>
>;

/** Whether a module of Svelte, or a name in it, is in some releases only. The rules in this file speak for those. */
export function dependsOnSvelteVersion(specifier: string, name = '*'): boolean {
	return [svelteExports.added, svelteExports.removed].some((modules) =>
		Object.hasOwn(modules[specifier] ?? {}, name)
	);
}

interface Need {
	since: string;
	what: string;
	soft?: boolean;
	at: Place;
}

/** The files that some entry leads to, leaving out entries that are named for one Svelte version. */
export function filesForEveryVersion(model: Model, versioned: RegExp): Set<string> {
	if (model.entries.length === 0) return new Set(model.reached);
	const roots = model.entries.filter(({ subpath }) => !versioned.test(subpath)).map(({ file }) => file);
	return closure(
		roots.filter((file) => !model.tests.has(file)),
		(file) =>
			(model.edgesFrom.get(file) ?? []).flatMap(({ kind, resolution }) =>
				kind === 'type' ? [] : (fileOfResolution(resolution) ?? [])
			)
	);
}

export function peerFloorProblems(model: Model): Problem[] {
	const range = svelteRangeOf(model.manifest);
	const floor = range === undefined ? undefined : floorOf(range);
	if (range === undefined || !floor) return [];

	const files = filesForEveryVersion(model, /(^|\/)(svelte-?5|v5|runes|next)($|\/)/);
	const unmet = [...syntaxNeeds(model), ...exportNeeds(model), ...dependencyNeeds(model)]
		.filter(({ since, at }) => isBefore(floor, since) && ('key' in at || files.has(at.file)))
		.sort((a, b) => Number(isBefore(a.since, b.since)) - Number(isBefore(b.since, a.since)));
	// The range is the one cause, so there is one finding: at what needs the most.
	const [highest] = unmet;
	if (!highest) return [];
	const { since, what, soft, at } = unmet.find((need) => !need.soft) ?? highest;
	const others =
		unmet.length > 1
			? ` ${plural(unmet.length - 1, 'other place needs', 'other places need')} more than that version too.`
			: '';
	return [
		{
			rule: 'peer-range-too-low',
			severity: soft ? 'warning' : undefined,
			message: `${what} needs Svelte ${since}, but the range \`${range}\` admits ${floor === '0.0.0' ? 'any version' : floor}.${others}`,
			fix: `Write \`"svelte": "${raiseRange(range, highest.since)}"\` in "peerDependencies".`,
			at
		}
	];
}

function syntaxNeeds(model: Model): Need[] {
	return marksOf(model, 'feature').map(({ file, offset, detail }) => {
		const { since, name, soft }: Feature = features[detail as FeatureId];
		return { since, what: name, soft, at: { file, offset } };
	});
}

function exportNeeds(model: Model): Need[] {
	return model.edges.flatMap(({ file, specifier, kind, names, offset, optional }) => {
		const added = kind === 'type' || optional ? undefined : svelteExports.added[specifier];
		if (!added) return [];
		// The key `*` dates the module itself.
		const uses = [
			...names
				.filter(({ name }) => name !== '*')
				.map((named) => ({ ...named, what: `\`${named.name}\` from \`${specifier}\`` })),
			{ name: '*', offset, what: `\`${specifier}\`` }
		];
		const known = uses.filter(({ name }) => Object.hasOwn(added, name));
		return known
			.filter(({ name }) => name !== '*' || known.length === 1)
			.map((use) => ({ since: added[use.name]!, what: use.what, at: { file, offset: use.offset } }));
	});
}

function dependencyNeeds({ manifest, installed }: Model): Need[] {
	return Object.keys(manifest.dependencies ?? {}).flatMap((name) => {
		const dependency = installed.get(name);
		const range = dependency && svelteRangeOf({ peerDependencies: dependency.peerDependencies });
		const since = range && floorOf(range);
		if (!dependency || !since) return [];
		const what = `By its own peer range, the dependency ${name} ${dependency.version}`;
		return [
			{
				since,
				what,
				soft: dependency.peerDependenciesMeta?.svelte?.optional,
				at: { key: ['dependencies', name] }
			}
		];
	});
}

export function removedExportProblems(model: Model): Problem[] {
	if (!admitsSvelte5(model.manifest)) return [];
	return model.edges.flatMap(({ file, specifier, kind, names }) => {
		const removed = (kind !== 'type' && svelteExports.removed[specifier]) || {};
		return names
			.filter(({ name }) => Object.hasOwn(removed, name))
			.map(({ name, offset }) => ({
				rule: 'svelte-export-removed' as const,
				cause: name,
				message: `\`${specifier}\` has no \`${name}\` at run time since Svelte ${removed[name]}, which the peer range admits.`,
				fix: 'If it is only a type, use `import type`. Otherwise replace it, or take Svelte 5 out of the range.',
				at: { file, offset }
			}));
	});
}
