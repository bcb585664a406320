// What a package's sizes are compared with: the release that `against` names, or else the base.
import { GateError, messageOf } from '../base/errors.ts';
import { sha256 } from '../base/hash.ts';
import type { Result } from '../base/result.ts';
import { firstLine } from '../base/words.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import { summariseSizes } from '../collect/size/summary.ts';
import type { EarlierSizes } from '../collect/size/summary.ts';
import type { Section } from '../report/report.ts';
import type { PackageBase } from './base.ts';
import type { PackageCheck } from './package-check.ts';

/** Puts the sizes into the report. Earlier ones decide nothing, so it is only a skip if they cannot be had. */
export async function compareSizes(
	section: Section,
	check: PackageCheck,
	base: Result<PackageBase>
): Promise<Section> {
	const { size: sizes, summary } = section;
	if (!sizes || !summary) return section;
	const skipped = [...section.skipped];
	const earlier = await earlierSizes(check, sizes, base.value).catch((error): undefined => {
		skipped.push({ check: 'the comparison of the sizes', reason: firstLine(messageOf(error)) });
	});
	const size = summariseSizes(sizes, check.options.sizeLimits, earlier);
	return { ...section, skipped, summary: { ...summary, size } };
}

async function earlierSizes(
	check: PackageCheck,
	current: Sizes,
	base: PackageBase | undefined
): Promise<EarlierSizes | undefined> {
	const { earlierRelease, keptSizes = (_id, measure) => measure(), context } = check;
	if (earlierRelease?.tarball) {
		const { tarball, label } = earlierRelease;
		// The release's own sample may be another.
		const names = current.isSample ? current.exports.map(({ name }) => name) : [];
		const sizes = await keptSizes([sha256(tarball), names], async () =>
			(await import('./measure-release.ts')).measureRelease(check, tarball, label, names)
		);
		return { sizes, label };
	}

	// While watching, nothing would keep the base's sizes from one check to the next.
	if (!base?.hasPackage || (context.watch && !base.known)) return undefined;
	const { commit } = base.changes;
	const measure = async (): Promise<Sizes> => {
		const { value, reason = 'the base could not be measured' } = await base.rebuild();
		if (!value?.size) throw new GateError(reason);
		return value.size;
	};
	return { sizes: base.known?.size ?? (await keptSizes(commit, measure)), label: commit };
}
