import path from 'node:path';
import semver from 'semver';
import { afterAll, expect, test } from 'vitest';
import { rules } from '../../../src/rules/judge.ts';
import { gate } from '../../support/cli.ts';
import { commit, repository, scratch, write } from '../../support/library.ts';
import { toolchains } from '../../support/toolchains.ts';
import { glazeTypes, tileTypes } from '../tables/fixtures.ts';
import { appFiles } from './app.ts';
import { authorOf } from './author.ts';
import { closeBrowser, lacksBrowser } from './browser.ts';
import { consumers, needsBrowser, needsLinux } from './consumers.ts';
import { installers } from './install.ts';
import { manifestOf, pack } from './pack.ts';

function gradeOf(id) {
	const [rule, variant] = id.split(':');
	return { rule, variant, severity: rules.get(rule).variants[variant ?? 'usual'].severity };
}

async function loudFindings(dir, ...flags) {
	const { failures, findings } = await gate(dir, ['--cache', 'false', ...flags]);
	expect(failures).toEqual([]);
	return findings.filter(({ severity }) => severity !== 'notice');
}

/** Publishes the library to a new app, and gives all that went wrong there. */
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
function libraryOf(fault, { library, consumer }) {
	const readsTypes = /^(types-|api-)/.test(fault) || consumer.startsWith('tsc');
	const hasUsualTypes = [tileTypes, glazeTypes].includes(library['lib/index.d.ts']);
	return hasUsualTypes && !readsTypes ? { ...library, 'lib/index.d.ts': 'export {};\n' } : library;
}

async function testify(fault, witness) {
	const root = repository(libraryOf(fault, witness), witness.toolchain);
	const dir = path.join(root, witness.folder ?? '');

	// The gate also builds the library, if it has a build.
	const findings = await loudFindings(dir);
	const grades = findings.map(({ rule, variant, severity }) => ({ rule, variant, severity }));
	expect(grades, JSON.stringify(findings, null, 1)).toEqual([gradeOf(fault)]);
	expect(await failuresOf(dir, witness), 'before the fix').toMatch(witness.breaks);
	if (witness.hiddenBy) expect(await failuresOf(dir, witness, witness.hiddenBy), witness.hiddenBy).toBe('');

	const [{ fix, message, edits }] = findings;
	expect(witness.follow === undefined, 'a witness uses the edits if there are any').toBe(edits !== undefined);
	if (witness.follow) {
		expect(fix).toMatch(witness.advice);
		witness.follow(authorOf(dir), ...witness.advice.exec(fix).slice(1), message);
		commit(root);
	}
	expect(await loudFindings(dir, ...(edits ? ['--fix'] : [])), 'after the fix').toEqual([]);
	expect(await failuresOf(dir, witness), 'after the fix').toBe('');
}

/** One test for each witness of a table. docs/internals/witnesses.md describes their fields. */
export function witnessTests(table) {
	afterAll(closeBrowser);
	for (const [fault, witnesses] of Object.entries(table)) {
		for (const witness of [witnesses].flat()) {
			const name = [`${fault} breaks ${witness.consumer}`, witness.install, witness.title].filter(Boolean);
			const skip =
				(lacksBrowser && needsBrowser(witness.consumer)) ||
				(process.platform !== 'linux' && needsLinux(witness.consumer));
			test(name.join(', '), { skip }, () => testify(fault, witness));
		}
	}
}
