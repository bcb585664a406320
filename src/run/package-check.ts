import { relativePath } from '../base/paths.ts';
import type { BuildDescription } from '../build/session.ts';
import type { Lookup, PastResult } from '../cache/result-cache.ts';
import { TypeScriptProcess } from '../collect/typescript/process.ts';
import type { Outcome } from '../findings/finding.ts';
import type { Options } from '../options/schema.ts';
import type { Settings } from '../options/settings.ts';
import { workspaceDependencies } from '../project/discover.ts';
import type { Member } from '../project/discover.ts';
import type { Tarball, TarballContents } from '../project/packing/contents.ts';
import { displayNameOf, planPackage } from '../project/plan/planned-package.ts';
import type { GatedPackage, PlannedPackage } from '../project/plan/planned-package.ts';
import type { Checkout, Context, EarlierRelease } from './context.ts';
import { newSummary } from './section.ts';
import type { Summary } from './section.ts';

/** What came of restoring or building a package. */
export interface Checked extends BuildDescription {
	outcome: Outcome;
	/** Absent if the package could not be built. */
	contents?: TarballContents;
	/** The inputs that changed meanwhile, so that the check is worth repeating. */
	changedInputs?: string[];
}

/** Decides how to build the package, and the workspace packages that it needs. */
export async function planWithDependencies(
	member: Member,
	{ root, tree, optionsFor }: Checkout
): Promise<GatedPackage> {
	const plan = (each: Member): Promise<PlannedPackage> =>
		planPackage(each, optionsFor(each.dir, each !== member), root, tree.value?.repository);
	const [own, dependencies] = await Promise.all([
		plan(member),
		Promise.all(workspaceDependencies(member).map(plan))
	]);
	return { ...own, dependencies };
}

/** One package on its way through a run. The steps fill in what they learn. */
export class PackageCheck {
	readonly member: Member;
	readonly settings: Settings;
	readonly options: Options;
	readonly context: Context;
	readonly summary: Summary;
	/** The type check and the comparison of the API share it. It starts when it is first needed. */
	typescript: TypeScriptProcess;
	/** As it was last planned. */
	pkg?: GatedPackage;
	/** The base commit's result, if the cache has it. */
	cachedBase?: PastResult;
	keptSizes: Lookup['keptSizes'];
	/** What `against` led to. */
	earlierRelease?: EarlierRelease;
	/** The ignored inputs that were written during the last attempt's build. */
	generatedInputs?: string[];
	/** With `pack-dir`: that of the last attempt. */
	tarball?: Tarball;

	constructor(member: Member, settings: Settings, context: Context) {
		this.member = member;
		this.settings = settings;
		this.options = settings.options;
		this.context = context;
		this.summary = newSummary(displayNameOf(member), relativePath(context.checkout.root, member.dir));
		this.typescript = new TypeScriptProcess(member.dir, this.options.timeout);
	}

	/** While watching, builds are incremental, and so no tarball is made. */
	get packDir(): string | undefined {
		return this.context.watch ? undefined : this.options['pack-dir'];
	}

	/** Whether the public API will be compared. */
	get comparesApi(): boolean {
		const { against } = this.options;
		return against === undefined ? this.context.changes?.ok === true : against !== 'none';
	}

	async plan(): Promise<GatedPackage> {
		return (this.pkg = await planWithDependencies(this.member, this.context.checkout));
	}

	/** TypeScript keeps what it has read, so it is replaced once files have changed. */
	async restartTypeScript(): Promise<void> {
		await this.typescript.close();
		this.typescript = new TypeScriptProcess(this.member.dir, this.options.timeout);
	}

	close(): Promise<void> {
		return this.typescript.close();
	}
}
