import { closure } from '../../base/lists.ts';
import { features } from '../../base/syntax/svelte-features.ts';
import type { Feature, FeatureId } from '../../base/syntax/svelte-features.ts';
import { constructsOf } from '../../collect/files/model.ts';
import { fileOfResolution } from '../../collect/files/resolve.ts';
import { svelteExports, svelteTypes } from '../../collect/frameworks/tables.ts';
import { allowsSvelte5, floorOf, isBefore, svelteRangeOf } from '../../project/svelte-range.ts';
import { keepClassFields } from './compile.ts';
import { dated, datedImports, datedMembers, usesOfAdded } from './framework-uses.ts';
import { raiseFloor, tooLowMessage } from './ranges.ts';
import type { RangeNeed } from './ranges.ts';
import { loweredStateField } from './rule.ts';
import type { FaultId, Model, Problem } from './rule.ts';

/** Entries that are named for Svelte 5, and so are not held to the floor. */
const forSvelte5 = /(^|\/)(svelte-?5|v5|runes|next)($|\/)/;

interface Need extends RangeNeed {
	fault: FaultId;
	/** How to do without it. */
	instead?: string;
}

/** The files that some entry leads to, leaving out entries that are named for one Svelte version. */
export function filesForEveryVersion(model: Model, versioned: RegExp): Set<string> {
	if (model.entries.length === 0) return new Set(model.reached.keys());
	const roots = model.entries.filter(({ subpath }) => !versioned.test(subpath)).map(({ file }) => file);
	return closure(roots, (file) =>
		(model.edgesFrom.get(file) ?? []).flatMap(({ kind, resolution }) =>
			kind === 'type' ? [] : (fileOfResolution(resolution) ?? [])
		)
	);
}

export function peerFloorProblems(model: Model): Problem[] {
	const range = svelteRangeOf(model.manifest);
	const floor = range === undefined ? undefined : floorOf(range);
	if (range === undefined || !floor) return [];

	const files = filesForEveryVersion(model, forSvelte5);
	const inCode = [...syntaxNeeds(model), ...exportNeeds(model), ...dependencyNeeds(model)].filter(
		({ at }) => 'key' in at || files.has(at.file)
	);
	const unmet = [...inCode, ...typeNeeds(model)].filter(({ release }) => isBefore(floor, release));
	return unmet.map((need): Problem => {
		const { fault, release, instead, at } = need;
		if (fault === 'peer-range-too-low:lowered')
			return {
				fault,
				cause: 'target',
				message: `The build moved this state into a constructor, which needs Svelte ${release}, but the range \`${range}\` allows ${floor === '0.0.0' ? 'any version' : floor}.`,
				fix: keepClassFields,
				at
			};
		const raised = raiseFloor(model, 'svelte', range, need);
		return {
			...raised,
			fault,
			message: tooLowMessage('svelte', range, need),
			fix: instead ? `${raised.fix} ${instead}` : raised.fix,
			// A dependency that calls Svelte optional may never use it, which is no reason to shut anyone out.
			...(fault === 'peer-range-too-low:optional' && { changes: [], priority: 0 })
		};
	});
}

function syntaxNeeds(model: Model): Need[] {
	return constructsOf(model, 'feature').flatMap(({ file, offset, detail }): Need[] => {
		const { since: release, name: what, soft, instead }: Feature = features[detail as FeatureId];
		const point = detail === 'constructorState' ? loweredStateField(model, file) : undefined;
		if (!point)
			return [
				{
					release,
					what,
					instead,
					fault: soft ? `peer-range-too-low:${soft}` : 'peer-range-too-low',
					at: { file, offset }
				}
			];
		// The project's own compiler may be old enough to have said so.
		const isReported = model.facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error');
		return isReported ? [] : [{ release, what, fault: 'peer-range-too-low:lowered', at: { file, point } }];
	});
}

function exportNeeds(model: Model): Need[] {
	const newer = model.newerFrameworks?.get('svelte');
	return usesOfAdded(svelteExports, newer && { version: newer.version, names: newer.values }, (releases) => [
		...datedImports(model.edges, releases),
		...datedMembers(model, releases)
	]).map((use) => ({ ...use, fault: 'peer-range-too-low' }));
}

/** Of the declarations that consumers read. They are shown at the specifier, which alone can be traced to a source. */
function typeNeeds({ edges, facts, reached, newerFrameworks }: Model): Need[] {
	const newer = newerFrameworks?.get('svelte');
	const imports = edges.filter(
		({ file }) => facts.get(file)?.kind === 'declaration' && !forSvelte5.test(reached.get(file) ?? '')
	);
	return usesOfAdded(svelteTypes, newer && { version: newer.version, names: newer.declared }, (releases) =>
		imports.flatMap(({ file, offset, specifier, names, typeNames = [] }) =>
			[...names.map(({ name }) => name), ...typeNames].flatMap((name) =>
				dated(releases, specifier, name, { file, offset })
			)
		)
	).map((use) => ({ ...use, what: `The type ${use.what}`, fault: 'peer-range-too-low:types' }));
}

function dependencyNeeds({ manifest, installed }: Model): Need[] {
	return Object.keys(manifest.dependencies ?? {}).flatMap((name): Need[] => {
		const dependency = installed.get(name);
		const range = dependency && svelteRangeOf({ peerDependencies: dependency.peerDependencies });
		const release = range && floorOf(range);
		if (!dependency || !release) return [];
		const what = `By its own peer range, the dependency ${name} ${dependency.version}`;
		return [
			{
				release,
				what,
				fault: dependency.peerDependenciesMeta?.svelte?.optional
					? 'peer-range-too-low:optional'
					: 'peer-range-too-low:dependency',
				at: { key: ['dependencies', name] }
			}
		];
	});
}

export function removedExportProblems(model: Model): Problem[] {
	if (!allowsSvelte5(model.manifest)) return [];
	return model.edges.flatMap(({ file, specifier, kind, names }) => {
		const removed = (kind !== 'type' && svelteExports.removed[specifier]) || {};
		return names
			.filter(({ name }) => Object.hasOwn(removed, name))
			.map(({ name, offset }) => ({
				fault: 'svelte-export-removed' as const,
				cause: name,
				message: `\`${specifier}\` has no \`${name}\` at run time since Svelte ${removed[name]}, which the peer range admits.`,
				fix: 'If it is only a type, use `import type`. Otherwise replace it, or take Svelte 5 out of the range.',
				at: { file, offset }
			}));
	});
}
