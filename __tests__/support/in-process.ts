// Checks a library from `src`, with the real compiler, TypeScript and publint, but no bundle, git or child process.
import fs from 'node:fs';
import { expect, vi } from 'vitest';
import { packBuilt } from '../../src/build/pack/index.ts';
import { checkSources } from '../../src/build/preflight.ts';
import { collected, nothingPacked } from '../../src/collect/collector.ts';
import { Analyser } from '../../src/collect/files/analyser.ts';
import { toolchainOf } from '../../src/collect/files/toolchain.ts';
import { collect } from '../../src/collect/index.ts';
import { tasks as typeTasks } from '../../src/collect/types/tasks.ts';
import { TypeScriptProcess } from '../../src/collect/typescript/process.ts';
import { planRewrites } from '../../src/findings/fix/rewrites.ts';
import { writeRewrites } from '../../src/findings/fix/write.ts';
import { atSources } from '../../src/findings/outcome.ts';
import { traceToSource } from '../../src/findings/trace.ts';
import { Settings } from '../../src/options/settings.ts';
import { discoverPackages } from '../../src/project/discover.ts';
import { planPackage } from '../../src/project/plan/planned-package.ts';
import { assembleReport, exitStatus } from '../../src/report/report.ts';
import { judge } from '../../src/rules/judge.ts';
import { newSummary, timedSection } from '../../src/run/section.ts';
import { brief } from './cli.ts';

/** Inputs and results are copied as JSON, as they are on their way to a child process and back. */
const copy = (value) => (value === undefined ? value : JSON.parse(JSON.stringify(value)));

const runnerOf = (tasks) => ({
	run: async (name, input) => copy(await tasks[name](copy(input))),
	close: async () => {}
});

function loadFileTasks() {
	vi.resetModules();
	return import('../../src/collect/files/worker/tasks.ts');
}

const sharedFileTasks = new Map();

/** These tasks keep the first project's config and TypeScript, so only libraries without a config can share them. */
async function fileTasksFor({ dir, installed }) {
	if (fs.readdirSync(dir).some((name) => /\.config\.|^[jt]sconfig/.test(name)))
		return (await loadFileTasks()).tasks;
	const key = JSON.stringify([...installed]);
	if (!sharedFileTasks.has(key)) sharedFileTasks.set(key, loadFileTasks());
	return (await sharedFileTasks.get(key)).tasks;
}

async function outcomeOf(member, options) {
	const { dir } = member;
	const pkg = await planPackage(member, options, dir, undefined);
	if (pkg.plan.steps.length > 0) throw new Error('A library with a build must be checked with `gate`.');
	const unreadable = checkSources(pkg);
	if (unreadable.length > 0)
		return atSources(
			judge({ encoding: collected(unreadable), files: nothingPacked('the tools cannot read the package') }),
			dir
		);

	const seconds = options.timeout;
	const analyser = new Analyser(
		{ toolchain: toolchainOf(pkg), env: pkg.project.env, seconds, hasConfig: true },
		runnerOf(await fileTasksFor(pkg.project))
	);
	const typescript = new TypeScriptProcess(dir, seconds, runnerOf(typeTasks));
	const packed = await packBuilt({ pkg, output: '', startedAt: Infinity, options }, { analyser, typescript });
	return traceToSource(judge(await collect(packed)), packed);
}

/**
 * Like `gate` of cli.ts, for one package that needs no build. `given` holds options, as in `{ 'fail-on': 'never' }`.
 * The server import and render, the git checks and the cache do not run.
 */
export async function gateInProcess(dir, given = {}) {
	const settings = new Settings(dir, dir, 'cli', given);
	const [member] = await discoverPackages([dir], undefined);
	const summary = newSummary(member.manifest.name, '.');
	const section = await timedSection(summary, settings, () => outcomeOf(member, settings.options));
	const report = copy(assembleReport([section]));
	return { ...report, exit: exitStatus[report.status], brief: report.findings.map(brief) };
}

/** Writes the findings' edits, as one round of `--fix` does. */
export function applyFixes(dir, findings) {
	const { skipped, failures } = writeRewrites(planRewrites(findings, dir), dir);
	expect([...skipped, ...failures]).toEqual([]);
}
