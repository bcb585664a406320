import semver from 'semver';
import { runtimeImports } from '../../collect/files/names.ts';
import { kitExports } from '../../collect/frameworks/tables.ts';
import type { Releases } from '../../collect/frameworks/tables.ts';
import { allowsSvelte5, svelteRangeOf, capRange, floorOf, isBefore } from '../../project/svelte-range.ts';
import { datedImports, datedMembers, usesOfAdded } from './framework-uses.ts';
import type { DatedUse } from './framework-uses.ts';
import { filesForEveryVersion } from './peer-range.ts';
import { raiseFloor, tooLowMessage } from './ranges.ts';
import type { Model, Problem } from './rule.ts';

/** What replaces a module's removed exports, and the first Kit and Svelte in which that works. */
const successors: Record<string, { names: string; kit: string; svelte?: string } | undefined> = {
	'$app/stores': { names: '`$app/state`', kit: kitExports.added['$app/state']['*'], svelte: '5.0.0' },
	'$app/paths': { names: '`resolve` and `asset`', kit: kitExports.added['$app/paths'].resolve }
};

const writeRange = (range: string): string => `\`"@sveltejs/kit": "${range}"\` in "peerDependencies"`;

/** Holds what is imported from `$app/*` against both ends of the peer range of Kit. */
export function kitRangeProblems(model: Model): Problem[] {
	const range = model.manifest.peerDependencies?.['@sveltejs/kit'];
	if (range === undefined || semver.validRange(range, { loose: true }) === null) return [];
	const files = filesForEveryVersion(
		model,
		/(^|\/)((svelte)?kit-?\d|svelte-?\d|v\d|runes|next|legacy)($|\/)/
	);
	const imports = runtimeImports(model);
	// A module that is loaded on demand may be the fallback for older releases.
	const eager = imports.filter(({ kind }) => kind === 'static');
	const usesOf = (edges: typeof imports, releases: Releases): DatedUse[] =>
		[...datedImports(edges, releases), ...datedMembers(model, releases)].filter(({ at }) =>
			files.has(at.file)
		);
	const newer = model.newerFrameworks?.get('@sveltejs/kit');
	const installed = newer && { version: newer.version, names: newer.values };
	const added = usesOfAdded(kitExports, installed, (releases) => usesOf(imports, releases));
	return [
		...tooNew(model, range, added),
		// No app has Kit 3 without Svelte 5.
		...(allowsSvelte5(model.manifest) ? gone(model, range, usesOf(eager, kitExports.removed)) : [])
	];
}

function tooNew(model: Model, range: string, uses: DatedUse[]): Problem[] {
	const floor = floorOf(range);
	return uses
		.filter(({ release }) => floor && isBefore(floor, release))
		.map((use) => ({
			fault: 'kit-range-too-low',
			message: tooLowMessage('@sveltejs/kit', range, use),
			...raiseFloor(model, '@sveltejs/kit', range, use)
		}));
}

/** The successor may itself be too new for the ranges, and would then break apps that work today. */
function replacementOf({ manifest }: Model, range: string, specifier: string): string {
	const successor = successors[specifier];
	if (!successor) return 'Replace it';
	const isTooNew = (written: string | undefined, release: string | undefined): boolean =>
		written !== undefined && release !== undefined && isBefore(floorOf(written) ?? release, release);
	const floors = [
		...(isTooNew(range, successor.kit) ? [`SvelteKit ${successor.kit}`] : []),
		...(isTooNew(svelteRangeOf(manifest), successor.svelte) ? [`Svelte ${successor.svelte}`] : [])
	];
	const cost = floors.length > 0 ? ` and require ${floors.join(' and ')}, which drops older apps` : '';
	return `Use ${successor.names} instead${cost}`;
}

function gone(model: Model, range: string, uses: DatedUse[]): Problem[] {
	return uses
		.filter(({ release }) => semver.intersects(range, `>=${release}`, { loose: true }))
		.map(({ release, specifier, what, at }) => {
			const capped = capRange(range, release);
			const replace = replacementOf(model, range, specifier);
			return {
				fault: 'kit-export-removed',
				cause: specifier,
				message: `${what} no longer works in SvelteKit ${release}, which the range \`${range}\` admits.`,
				fix: capped ? `${replace}, or write ${writeRange(capped)}.` : `${replace}.`,
				at
			};
		});
}
