// A package as the base commit has it, and which of today's findings are new.
import { GateError, messageOf } from '../base/errors.ts';
import type { Changes } from '../base/git/changes.ts';
import { relativePath } from '../base/paths.ts';
import { available, unavailable } from '../base/result.ts';
import type { Result } from '../base/result.ts';
import { firstLine } from '../base/words.ts';
import type { PastResult } from '../cache/result-cache.ts';
import type { Release } from '../collect/api/release.ts';
import { compareFindingsWithBase } from '../findings/compare.ts';
import type { BaseFindings } from '../findings/compare.ts';
import type { Finding } from '../findings/finding.ts';
import { wouldFail } from '../report/report.ts';
import type { Section } from '../report/report.ts';
import type { Checked, PackageCheck } from './package-check.ts';

type Build = (check: PackageCheck) => Promise<Checked>;

/** The base's result comes from its cache entry, or from checking it anew, at most once. */
export class PackageBase {
	readonly check: PackageCheck;
	readonly changes: Changes;
	/** Finds the base's breaks of the API, which no entry holds. It is set if any of today's may be among them. */
	findApiBreaks?: (release: Release) => Promise<Finding[]>;
	private readonly build: Build;
	private rebuilt?: Result<PastResult>;

	private constructor(check: PackageCheck, changes: Changes, build: Build) {
		this.check = check;
		this.changes = changes;
		this.build = build;
	}

	static of(check: PackageCheck, build: Build): Result<PackageBase> {
		const { changes = unavailable('none was asked for') } = check.context;
		return changes.ok ? available(new PackageBase(check, changes.value, build)) : changes;
	}

	/** What is known of it so far. */
	get known(): (PastResult & { rebuilt?: true }) | undefined {
		return this.rebuilt?.ok ? { ...this.rebuilt.value, rebuilt: true } : this.check.cachedBase;
	}

	/** The path of its package.json, unless the base lacks the package. */
	private get manifest(): string | undefined {
		const { context, member } = this.check;
		return this.changes.formerPath(relativePath(context.checkout.root, member.document.file));
	}

	get hasPackage(): boolean {
		return this.manifest !== undefined;
	}

	async rebuild(): Promise<Result<PastResult>> {
		const { manifest, check, changes, build } = this;
		return (this.rebuilt ??=
			manifest === undefined
				? available({ findings: [] })
				: await (await import('./rebuild-base.ts')).rebuildBase(check, changes.commit, manifest, build));
	}

	/** Throws unless there is rightly no release, or an evicted entry would let a break pass. */
	async release(): Promise<Result<Release>> {
		if (!this.hasPackage) return unavailable('the base does not have this package');
		const { cachedBase } = this.check;
		const { value, reason = 'the base could not be built' } = cachedBase?.release
			? available(cachedBase)
			: await this.rebuild();
		if (value?.release) return available(value.release);
		throw new GateError(`against is base, but ${reason}.`);
	}

	/** With the settings applied. If its breaks of the API cannot be found, today's all count as new. */
	async findings(): Promise<BaseFindings | undefined> {
		const { known, check } = this;
		if (!known) return undefined;
		const breaks = await (known.release && this.findApiBreaks?.(known.release))?.catch((error) =>
			check.context.log.info(
				`The public API of the base could not be compared: ${firstLine(messageOf(error))}`
			)
		);
		return { ...known, findings: check.settings.apply([...known.findings, ...(breaks ?? [])]) };
	}
}

export async function compareWithBase(
	section: Section,
	{ value: base }: Result<PackageBase>,
	changes: Result<Changes> | undefined
): Promise<Section> {
	// An entry may have been evicted, and the verdict must not depend on that.
	const isLacking = base && (!base.known || (base.findApiBreaks !== undefined && !base.known.release));
	if (isLacking && section.onlyNew && wouldFail(section)) await base.rebuild();
	return markNewFindings(section, changes, await base?.findings());
}

export async function markNewFindings(
	section: Section,
	changes: Result<Changes> | undefined,
	before?: BaseFindings
): Promise<Section> {
	if (changes === undefined) return section;
	const { findings, comparison } = await compareFindingsWithBase(section, changes, before);
	return { ...section, findings, summary: section.summary && { ...section.summary, comparison } };
}
