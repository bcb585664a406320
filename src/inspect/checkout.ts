import path from 'node:path';
import { Analyser } from '../analysis/analyser.ts';
import { toolchainSkips } from '../analysis/toolchain.ts';
import type { TypeScriptProcess } from '../analysis/typescript/process.ts';
import type { ConfigSummary } from '../analysis/worker/config.ts';
import { explain } from '../core/errors.ts';
import type { KnownTypes } from '../model/groundwork.ts';
import { Layout } from '../plan/layout.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { tsconfigAliases } from '../project/aliases.ts';
import { privateDependencies } from '../project/discover.ts';
import { consumerFields, dependencyNames } from '../project/manifest.ts';
import { inspect } from './inspect.ts';
import type { Inspection } from './inspect.ts';
import type { Probe, ProbeOptions } from './server/probe.ts';
import { mergeFindings, runSvelteCheck } from './svelte-check.ts';

/** What the build of a checkout left, with the processes that were started beside it. */
export interface BuiltPackage {
	analyser: Analyser;
	probe: Probe;
	typeChecker: TypeScriptProcess;
	knownTypes?: KnownTypes;
	layout: Layout;
	config: ConfigSummary;
	/** What the build printed. */
	output: string;
	packed: string[];
	/** When the build began. */
	startedAt: number;
}

/** Judges what a checkout would ship, with all that its installed tools can add. */
export async function inspectCheckout(
	pkg: PlannedPackage,
	{ analyser, probe, typeChecker, knownTypes, layout, config, output, packed, startedAt }: BuiltPackage,
	{ typecheck, timeout }: { typecheck: boolean; timeout: number }
): Promise<Inspection> {
	const { project, publication } = pkg;
	const checked = typecheck ? runSvelteCheck(pkg, timeout).catch(explain) : Promise.resolve([]);
	const inspected = inspect({
		publication,
		document: project.document,
		generatedManifest:
			publication.dir === project.dir
				? undefined
				: { file: path.join(publication.dir, 'package.json'), script: pkg.plan.steps.at(-1)?.script },
		packed,
		layout,
		analyser,
		probe,
		typeChecker,
		knownTypes,
		pathOf: pkg.pathOf,
		editable: (files) => pkg.outputs.handWritten(files, pkg.plan, startedAt),
		installed: project.installed,
		aliases: [...config.aliases, ...tsconfigAliases(project.dir, analyser.toolchain.tsconfig)],
		privatePackages: privateDependencies(pkg.member),
		packagerOutput: pkg.plan.packagers.some(({ types }) => types) ? output : undefined
	});
	const [ours, theirs] = await Promise.all([inspected, checked]);
	const outcome = { ...ours, skipped: [...toolchainSkips(pkg, config), ...ours.skipped] };
	return typeof theirs === 'string'
		? { ...outcome, failure: theirs }
		: { ...outcome, findings: mergeFindings(ours.findings, theirs) };
}

/** They are named on a command line, which is short on Windows. */
const mostPreloaded = 100;

/** What may be loaded while the build runs, since that leaves it alone: not a linked package, nor anything beside an unknown step. */
export function fixedDependenciesOf({ project, plan }: PlannedPackage): string[] {
	return dependencyNames(project.manifest, consumerFields).filter(
		(name) =>
			name !== '@sveltejs/kit' && plan.known && /node_modules/.test(project.installed.get(name)?.dir ?? '')
	);
}

export function probeOptionsOf(pkg: PlannedPackage, seconds: number): ProbeOptions {
	const { project, plan } = pkg;
	const likely =
		plan.packagers.length > 0
			? ['svelte/internal/server', ...fixedDependenciesOf(pkg).slice(0, mostPreloaded)]
			: [];
	return { dir: project.dir, root: pkg.root, likely, env: project.env, seconds };
}
