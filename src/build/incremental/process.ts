// The gate's end of `entries/packager.ts`.
import fs from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, requireTemporarySpace, scratchFolder } from '../../base/cleanup.ts';
import { isFile, isFolder, relativePath } from '../../base/paths.ts';
import { bundleFile, leanArguments } from '../../base/process/bundle.ts';
import { startWaiting } from '../../base/process/run.ts';
import type { Exit, Waiting } from '../../base/process/run.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import { binOf, lockfilePathsOf } from '../../project/project.ts';
import type { Step } from '../../project/scripts.ts';
import { runOptionsOf, runStep } from '../run-steps.ts';
import { fullBuild } from './previous-build.ts';
import type { EmitRecord, BuildMode } from './previous-build.ts';
import { sharedFiles } from './protocol.ts';
import type { PackagerRequest, PackagerStart } from './protocol.ts';

const pollMilliseconds = 100;

type PackagerStep = Extract<Step, { args: string[] }>;

/** The one step whose declarations can be observed, or why the build has none. */
export function observableStep({ plan }: PlannedPackage): PackagerStep | string {
	const [step, another] = plan.steps.filter((each): each is PackagerStep => each.kind === 'package');
	if (!plan.known || !step) return 'the build has steps other than the packager';
	if (another) return 'the build calls the packager more than once';
	return plan.packagers[0]!.types ? step : 'the packager generates no declarations';
}

/** Configs, ambient declarations and lockfiles. After a change to any, the build is whole. */
function settingsOf({ project: { dir }, root }: PlannedPackage): string[] {
	const near = [dir, path.join(dir, 'src')]
		.filter(isFolder)
		.flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)))
		.filter((file) =>
			/^(package\.json|(svelte|vite)\.config\.[cm]?[jt]s|.*\.d\.ts)$/.test(path.basename(file))
		);
	return [...near, ...lockfilePathsOf(dir, root)].filter(isFile).map((file) => relativePath(dir, file));
}

/** One run of the project's packager. It starts at once, and loads its tools while it waits for its turn. */
export class PackagerProcess {
	private readonly scratch = scratchFolder();
	private readonly child: Waiting;
	private readonly step: PackagerStep;
	private readonly seconds: number;
	private ranUnobserved = false;

	constructor(pkg: PlannedPackage, step: PackagerStep, seconds: number, rehearsal?: EmitRecord) {
		this.step = step;
		this.seconds = seconds;
		const start: PackagerStart = {
			bin: binOf(pkg.project, '@sveltejs/package', 'svelte-package'),
			args: step.args,
			rehearsal
		};
		inTemporaryFolder(() =>
			fs.writeFileSync(path.join(this.scratch.dir, sharedFiles.start), JSON.stringify(start))
		);
		this.child = startWaiting(
			['node', ...leanArguments(), bundleFile('packager.js'), this.scratch.dir],
			runOptionsOf(pkg, step, seconds)
		);
	}

	/** `onWhole` is called as soon as it is known that every declaration will be generated. */
	async run(pkg: PlannedPackage, earlier: EmitRecord | string, onWhole: () => void): Promise<Exit> {
		const watch = setInterval(() => {
			const buildMode = this.shared<BuildMode>(sharedFiles.buildMode);
			if (buildMode) clearInterval(watch);
			if (buildMode?.build === 'whole') onWhole();
		}, pollMilliseconds);
		const request: PackagerRequest = { earlier, settings: settingsOf(pkg) };
		const exit = await this.child.send(JSON.stringify(request)).finally(() => clearInterval(watch));
		if (exit.status === 0 || exit.timedOut || this.emitRecord) return exit;

		// Our observer had not finished, so the failure may be its own. Only the packager by itself can say.
		requireTemporarySpace();
		this.ranUnobserved = true;
		return runStep(pkg, this.step, this.seconds);
	}

	get buildMode(): BuildMode {
		if (this.ranUnobserved)
			return fullBuild('the packager failed while observed, and was run again by itself');
		return this.shared(sharedFiles.buildMode) ?? fullBuild('the packager did not call svelte2tsx');
	}

	get emitRecord(): EmitRecord | undefined {
		return this.shared(sharedFiles.emitRecord);
	}

	async close(): Promise<void> {
		await this.child.stop();
		this.scratch.discard();
	}

	private shared<Value>(name: string): Value | undefined {
		const file = path.join(this.scratch.dir, name);
		return isFile(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Value) : undefined;
	}
}
