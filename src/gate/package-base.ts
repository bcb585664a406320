import type { Lookup, PastResult } from '../cache/result-cache.ts';
import type { Changes } from '../compare/changes.ts';
import { GateError } from '../core/errors.ts';
import type { Log } from '../core/log.ts';
import { relativePath } from '../core/paths.ts';
import type { Release } from '../model/release.ts';
import type { Options } from '../options/schema.ts';
import type { Member } from '../project/discover.ts';
import type { Checkout } from './plan.ts';

/** One package as the base commit has it: from its cache entry, or checked anew, at most once. */
export class PackageBase {
	readonly changes: Changes;
	private readonly isNewPackage: boolean;
	private readonly checkAnew: () => Promise<PastResult | string>;
	private cached?: PastResult;
	private rebuilt?: PastResult | string;

	constructor(member: Member, options: Options, changes: Changes, checkout: Checkout, log: Log) {
		this.changes = changes;
		this.isNewPackage = changes.formerPath(relativePath(checkout.root, member.document.file)) === undefined;
		this.checkAnew = async (): Promise<PastResult | string> =>
			(await import('./rebuild-base.ts')).rebuildBase(member, options, changes, checkout, log);
	}

	/** What has been learnt so far. */
	get atHand(): (PastResult & { rebuilt?: true }) | undefined {
		return typeof this.rebuilt === 'object' ? { ...this.rebuilt, rebuilt: true } : this.cached;
	}

	async readEntry({ resultAt }: Lookup): Promise<void> {
		this.cached = await resultAt?.(this.changes.commit);
	}

	/** Gives the reason if it cannot be done. */
	async rebuild(): Promise<PastResult | string> {
		return (this.rebuilt ??= await this.checkAnew());
	}

	/** Its release, or why there is rightly none. It throws otherwise, or an evicted entry would let a break pass. */
	async release(): Promise<Release | string> {
		if (this.isNewPackage) return 'the base does not have this package';
		const result = this.cached?.release ? this.cached : await this.rebuild();
		if (typeof result === 'object' && result.release) return result.release;
		const reason = typeof result === 'string' ? result : 'the base could not be built';
		throw new GateError(`against is base, but ${reason}.`);
	}
}
