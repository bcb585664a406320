import path from 'node:path';
import semver from 'semver';
import { afterAll, expect, test } from 'vitest';
import { rules } from '../../../src/rules/judge.ts';
import { gate } from '../../support/cli.ts';
import { applyFixes, gateInProcess } from '../../support/in-process.ts';
import { commit, folder, repository, scratch, write } from '../../support/library.ts';
import { toolchains } from '../../support/toolchains.ts';
import { glazeTypes, tileTypes } from '../tables/fixtures.ts';
import { witnesses } from '../tables/index.ts';
import { appFiles } from './app.ts';
import { authorOf } from './author.ts';
import { closeBrowser, lacksBrowser } from './browser.ts';
import { batches, consumers, needsBrowser, needsLinux } from './consumers.ts';
import { installers } from './install.ts';
import { manifestOf, pack } from './pack.ts';

function gradeOf(id) {
	const [rule, variant] = id.split(':');
	return { rule, variant, severity: rules.get(rule).variants[variant ?? 'usual'].severity };
}

function errorsAndWarnings({ failures, findings }) {
	expect(failures).toEqual([]);
	return findings.filter(({ severity }) => severity !== 'notice');
}

/** Publishes the library to a new app, and returns all that went wrong there. */
async function failuresOf(dir, witness, install = witness.install ?? 'linked') {
	const svelte = witness.oldestSvelte
		? semver.minVersion(manifestOf(dir).peerDependencies.svelte).version
		: toolchains.svelte5.svelte;
	const app = { ...witness.settings, ...(await pack(dir, witness.packedBy)), dir: scratch(), svelte };
	write(app.dir, { ...appFiles(app), ...witness.app });
	const refused = await installers[install](app);
	return (refused.length > 0 ? refused : await consumers[witness.consumer](app)).join('\n');
}

/** Checking declarations is a third of a witness's time, so the usual ones are left out where no one reads them. */
function libraryOf(id, { library, consumer }) {
	const readsTypes = /^(types-|api-)/.test(id) || consumer.startsWith('tsc');
	const hasUsualTypes = [tileTypes, glazeTypes].includes(library['lib/index.d.ts']);
	return hasUsualTypes && !readsTypes ? { ...library, 'lib/index.d.ts': 'export {};\n' } : library;
}

/** The bundle is needed for a build, a workspace, an earlier release, and wherever the library runs on a server. */
function needsBundle(id, witness) {
	const runsOnServer =
		witness.triedIn !== undefined || id.startsWith('ssr-') || /^node|server render/.test(witness.consumer);
	// A library with `scripts: undefined` gets its build from the fix.
	const hasBuild = 'scripts' in witness.library['package.json'];
	return (
		witness.flags !== undefined ||
		runsOnServer ||
		hasBuild ||
		id.startsWith('api-') ||
		witness.folder !== undefined
	);
}

async function runWitness(id, witness) {
	const bundle = needsBundle(id, witness);
	const root = (bundle ? repository : folder)(libraryOf(id, witness), witness.toolchain);
	const dir = path.join(root, witness.folder ?? '');
	const check = async (...flags) =>
		errorsAndWarnings(
			await (bundle
				? gate(dir, [
						'--cache',
						'false',
						'--app',
						witness.triedIn ?? 'off',
						...(witness.flags ?? []),
						...flags
					])
				: gateInProcess(dir))
		);

	// The gate also builds the library, if it has a build.
	const findings = await check();
	const grades = findings.map(({ rule, variant, severity }) => ({ rule, variant, severity }));
	expect(grades, JSON.stringify(findings, null, 1)).toEqual([gradeOf(id)]);
	expect(await failuresOf(dir, witness), 'before the fix').toMatch(witness.breaks);
	if (witness.hiddenBy) expect(await failuresOf(dir, witness, witness.hiddenBy), witness.hiddenBy).toBe('');

	const [{ fix, message, edits }] = findings;
	expect(witness.follow === undefined, 'a witness uses the edits if there are any').toBe(edits !== undefined);
	if (witness.follow) {
		expect(fix).toMatch(witness.advice);
		witness.follow(authorOf(dir), ...witness.advice.exec(fix).slice(1), message);
		if (bundle) commit(root);
	} else if (!bundle) applyFixes(dir, findings);
	expect(await check(...(edits ? ['--fix'] : [])), 'after the fix').toEqual([]);
	expect(await failuresOf(dir, witness), 'after the fix').toBe('');
}

/** One test for each witness whose consumer is in the batch. docs/internals/witnesses.md describes their fields. */
export function witnessTests(batch) {
	afterAll(closeBrowser);
	for (const [id, oneOrMore] of Object.entries(witnesses)) {
		for (const witness of [oneOrMore].flat().filter(({ consumer }) => consumer in batches[batch])) {
			const name = [`${id} breaks ${witness.consumer}`, witness.install, witness.title].filter(Boolean);
			const skip =
				(lacksBrowser && needsBrowser(witness.consumer)) ||
				(process.platform !== 'linux' && needsLinux(witness.consumer));
			test(name.join(', '), { skip }, () => runWitness(id, witness));
		}
	}
}
