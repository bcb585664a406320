import semver from 'semver';
import { plural } from '../core/words.ts';
import type { Model } from '../model/model.ts';
import { survivingImports } from '../model/names.ts';
import { admitsSvelte5, capRange, floorOf, isBefore, raiseRange } from '../project/svelte-range.ts';
import { datedImports, datedMembers } from './framework-uses.ts';
import type { DatedUse, Releases } from './framework-uses.ts';
import table from './kit-exports.json' with { type: 'json' };
import { filesForEveryVersion } from './peer-range.ts';
import { narrowPeer } from './ranges.ts';
import type { Problem } from './rule.ts';

/** Written by scripts/kit-exports.ts. */
const kitExports = table as Record<'added' | 'removed', Releases>;

const successors: Record<string, string> = {
	'$app/stores': '`$app/state`',
	'$app/paths': '`resolve` and `asset`'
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
	const imports = survivingImports(model);
	// A module that is loaded on demand may be the fallback for older releases.
	const eager = imports.filter(({ kind }) => kind === 'static');
	const usesOf = (edges: typeof imports, releases: Releases): DatedUse[] =>
		[...datedImports(edges, releases), ...datedMembers(model, releases)].filter(({ at }) =>
			files.has(at.file)
		);
	return [
		...tooNew(model, range, usesOf(imports, kitExports.added)),
		// No app has Kit 3 without Svelte 5.
		...(admitsSvelte5(model.manifest) ? gone(range, usesOf(eager, kitExports.removed)) : [])
	];
}

/** The range is the one cause, so there is one finding: at what needs the most. */
function tooNew(model: Model, range: string, uses: DatedUse[]): Problem[] {
	const floor = floorOf(range);
	const [most, ...rest] = uses
		.filter(({ release }) => floor && isBefore(floor, release))
		.sort((a, b) => semver.rcompare(a.release, b.release));
	if (!most) return [];
	const others =
		rest.length > 0
			? ` ${plural(rest.length, 'other place needs', 'other places need')} more than that version too.`
			: '';
	const raised = raiseRange(range, most.release);
	return [
		{
			fault: 'kit-range-too-low',
			message: `${most.what} needs SvelteKit ${most.release}, but the range \`${range}\` admits ${floor === '0.0.0' ? 'any version' : floor}.${others}`,
			fix: `Write ${writeRange(raised)}.`,
			changes: narrowPeer(model, '@sveltejs/kit', raised),
			at: most.at
		}
	];
}

function gone(range: string, uses: DatedUse[]): Problem[] {
	return uses
		.filter(({ release }) => semver.intersects(range, `>=${release}`, { loose: true }))
		.map(({ release, specifier, what, at }) => {
			const capped = capRange(range, release);
			const replace = successors[specifier] ? `Use ${successors[specifier]} instead` : 'Replace it';
			return {
				fault: 'kit-export-removed',
				cause: specifier,
				message: `${what} no longer works in SvelteKit ${release}, which the range \`${range}\` admits.`,
				fix: capped ? `${replace}, or write ${writeRange(capped)}.` : `${replace}.`,
				at
			};
		});
}
