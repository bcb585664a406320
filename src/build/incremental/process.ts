// The gate's end of `entries/packager.ts`.
import { isDeepStrictEqual } from 'node:util';
import { requireTemporarySpace } from '../../base/cleanup.ts';
import { bundleFile, leanArguments } from '../../base/process/bundle.ts';
import { startChild } from '../../base/process/child.ts';
import type { Child } from '../../base/process/child.ts';
import type { Exit } from '../../base/process/run.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import { binOf } from '../../project/project.ts';
import type { Step } from '../../project/scripts.ts';
import { runOptionsOf, runStep } from '../run-steps.ts';
import { fullBuild } from './previous-build.ts';
import type { BuildMode, EmitRecord } from './previous-build.ts';

/** The messages of the packager's process. */
export interface PackagerProtocol {
	start: {
		/** The project's svelte-package, and its arguments. */
		bin: string;
		args: string[];
		/** An earlier build with which to warm TypeScript up while it waits. */
		warmUp?: EmitRecord;
	};
	request: {
		/** The build to start from. */
		earlier: Result<EmitRecord>;
	};
	/** The build mode is sent as soon as it is known. */
	reply: { buildMode?: BuildMode; emitRecord?: EmitRecord };
}

type PackagerStep = Extract<Step, { args: string[] }>;

/** The one step that can be made incremental. */
export function incrementalStep({ plan }: PlannedPackage): Result<PackagerStep> {
	const [step, another] = plan.steps.filter((each): each is PackagerStep => each.kind === 'package');
	if (!step) return unavailable('no step of the build is a plain call of svelte-package');
	if (another) return unavailable('the build calls svelte-package more than once');
	return plan.packagers[0]!.types ? available(step) : unavailable('svelte-package generates no declarations');
}

/** One run of the project's packager. It starts at once, and loads its tools while it waits for its turn. */
export class PackagerProcess {
	buildMode = fullBuild('svelte-package did not call svelte2tsx');
	emitRecord?: EmitRecord;
	private readonly child: Child<PackagerProtocol>;
	private readonly step: PackagerStep;
	private readonly seconds: number;
	private running?: { earlier?: EmitRecord; onNewTypes: () => void };

	constructor(pkg: PlannedPackage, step: PackagerStep, seconds: number, warmUpWith?: EmitRecord) {
		this.step = step;
		this.seconds = seconds;
		this.child = startChild<PackagerProtocol>(
			['node', ...leanArguments(), bundleFile('packager.js')],
			runOptionsOf(pkg, step, seconds),
			{
				bin: binOf(pkg.project, '@sveltejs/package', 'svelte-package'),
				args: step.args,
				warmUp: warmUpWith
			},
			({ buildMode, emitRecord }) => {
				this.buildMode = buildMode ?? this.buildMode;
				this.emitRecord = emitRecord ?? this.emitRecord;
				const hasNewTypes =
					emitRecord &&
					this.buildMode.build === 'partial' &&
					!isDeepStrictEqual(emitRecord.outputs, this.running?.earlier?.outputs);
				if (hasNewTypes || buildMode?.build === 'whole') this.running?.onNewTypes();
			}
		);
	}

	/** `onNewTypes` is called as soon as it is known that the declarations need a new type check. */
	async run(pkg: PlannedPackage, earlier: Result<EmitRecord>, onNewTypes: () => void): Promise<Exit> {
		this.running = { earlier: earlier.value, onNewTypes };
		this.child.send({ earlier });
		this.child.stopAfter(this.seconds);
		const exit = await this.child.exited;
		if (exit.status === 0 || exit.timedOut || this.emitRecord) return exit;

		// Our hooks had not finished, so the failure may be theirs. Only the packager by itself can say.
		requireTemporarySpace();
		this.buildMode = fullBuild("svelte-package failed with the gate's hooks, and was run again by itself");
		return runStep(pkg, this.step, this.seconds);
	}

	async close(): Promise<void> {
		await this.child.stop();
	}
}
