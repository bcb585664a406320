// Tries one finding in the consumer that its witness names.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import semver from 'semver';
import { baseEnvironment } from '../../__tests__/support/cli.ts';
import { write } from '../../__tests__/support/library.ts';
import { toolchains } from '../../__tests__/support/toolchains.ts';
import { manifestOf } from '../../__tests__/witnesses/harness/pack.ts';
import { witnesses } from '../../__tests__/witnesses/tables/index.ts';
import { installedApp, renderingFailed, usingFiles } from './apps.ts';
import { firstQuoted, isBlamed, stemOf } from './blame.ts';

const timeLimit = 240_000;

/** An exempt rule has no witness, so it gets the commonest consumer. */
const withoutWitness = { consumer: 'vite build' };

/** These rules' problems show only once a component runs. */
const rendering =
	/^(ssr-browser-global|component-not-imported|class-component-api|svelte-bundled|peer-range-too-low)$/;

/** A trial that crashes proves nothing, so its failure text must not match any finding. */
async function consumeInChild(consumer: string, app): Promise<string[]> {
	const child = fork(path.join(import.meta.dirname, 'consume.ts'), [JSON.stringify({ consumer, app })], {
		env: baseEnvironment(),
		stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
		timeout: timeLimit
	});
	let failures = ['The trial crashed or ran out of time.'];
	child.on('message', (message: string[]) => (failures = message));
	await once(child, 'close');
	return failures;
}

const outcomes = new Map();

/** Findings that need the same app share its run. */
async function failuresOf(app, trial) {
	const { consumer, settings } = trial;
	const key = JSON.stringify([app.dir, trial]);
	if (!outcomes.has(key)) {
		write(app.dir, usingFiles(app, trial));
		outcomes.set(key, await consumeInChild(consumer, { ...app, ...settings, checkDeclarations: true }));
	}
	return outcomes.get(key);
}

async function mustInstall(release, svelte: string) {
	const { app, installErrors } = await installedApp(release, svelte);
	if (installErrors.length > 0) throw new Error(`${release.name} could not be installed:\n${installErrors}`);
	return app;
}

/** The first release that a range allows. Prereleases, and what came before Svelte 3, are left out. */
function oldestOf(range: string) {
	const { version } = semver.coerce(semver.minVersion(range).version);
	return semver.lt(version, '3.0.0') ? '3.0.0' : version;
}

/** What fails on the oldest Svelte that the range allows, and not on the one that the fix asks for. */
async function tryPeerRange(release, finding, trial, range: string) {
	const raised = /"svelte": "(.+?)"/.exec(finding.fix)[1];
	const failures = await failuresOf(await mustInstall(release, oldestOf(range)), trial);
	const remaining = await failuresOf(await mustInstall(release, oldestOf(raised)), trial);
	// pnpm's folders are named for the version, and so are the line numbers of a stack.
	const firstLine = (failure: string) => failure.split('\n')[0].replace(/\S*node_modules\//g, '');
	const subject = firstQuoted(finding);
	const isFixed = (failure: string) =>
		// Without props most components fail in some way, so there the failure must name what was missing.
		failure.includes(renderingFailed)
			? failure.includes(subject) && !remaining.some((other) => other.includes(subject))
			: !remaining.map(firstLine).includes(firstLine(failure));
	return { failures, blamed: failures.filter(isFixed) };
}

async function tryIn(release, finding, witness, trial) {
	if (/^(install-script-dev-tool|dependency-local)$/.test(finding.rule)) {
		const { installErrors } = await installedApp(release, toolchains.svelte5.svelte, 'npm');
		const words = [release.name, finding.message.split(' ')[0], 'EUNSUPPORTEDPROTOCOL'];
		return {
			failures: installErrors,
			blamed: installErrors.filter((text) => words.some((word) => text.includes(word)))
		};
	}
	const app = await mustInstall(release, toolchains.svelte5.svelte);
	if (witness.oldestSvelte) {
		const { dependencies, peerDependencies } = manifestOf(path.join(app.dir, 'node_modules', release.name));
		return tryPeerRange(release, finding, trial, { ...dependencies, ...peerDependencies }.svelte);
	}
	const failures = await failuresOf(app, trial);
	return { failures, blamed: failures.filter((failure: string) => isBlamed(failure, finding, trial)) };
}

export async function tryFinding(release, finding) {
	const variantId = [finding.rule, finding.variant].filter(Boolean).join(':');
	const [witness] = [witnesses[variantId] ?? withoutWitness].flat();
	const isMismatch = variantId === 'types-mismatch';
	const trial = {
		name: release.name,
		// Node, which its witness uses, cannot load a package with components.
		consumer: isMismatch ? 'vite build' : witness.consumer,
		named: isMismatch ? firstQuoted(finding) : undefined,
		hydrated: finding.rule === 'hydration-mismatch' ? stemOf(finding.file) : undefined,
		settings: witness.settings,
		specifier: path.posix.join(release.name, finding.entry ?? '.'),
		renders: rendering.test(finding.rule)
	};
	const { failures, blamed } = await tryIn(release, finding, witness, trial);
	const broke = blamed.length > 0;
	return { consumer: trial.consumer, broke, output: (broke ? blamed : failures).slice(0, 5) };
}

/** What fails in an app that only imports the root entry, and that no finding accounts for. */
export async function unreportedFailures(release, findings) {
	const app = await mustInstall(release, toolchains.svelte5.svelte);
	const unreported = [];
	for (const consumer of ['vite build', 'vite server render', 'tsc bundler']) {
		const trial = { name: release.name, consumer, specifier: release.name, renders: false };
		const output = (await failuresOf(app, trial)).filter(
			(failure: string) => !findings.some((finding) => isBlamed(failure, finding, trial))
		);
		if (output.length > 0) unreported.push({ consumer, output });
	}
	return unreported;
}
