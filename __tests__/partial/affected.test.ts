// Which declarations a change can reach, and which runs may keep the others.
import { expect, test } from 'vitest';
import { affectedFiles } from '../../src/build/incremental/affected.ts';
import { whyMayPublish } from '../../src/options/publishing.ts';
import { scratch, write } from '../support/library.ts';

const file = (imports = [], rest = {}) => ({ key: 'old', imports, ...rest });
const edited = { key: 'new' };
const before = {
	dom: file([], { isGlobal: true }),
	ambient: file(['unit'], { isGlobal: true }),
	unit: file(),
	size: file(),
	button: file(['size']),
	index: file(['button'], { onlyReExports: true }),
	card: file(['index']),
	alone: file()
};
const globalsIn = (name) => `the global types in ${name} may have changed`;

test.each([
	[{}, []],
	[{ alone: edited }, ['alone']],
	[{ size: edited }, ['size', 'button', 'card']],
	[{ size: { reExportedAs: 'another name' } }, ['size', 'button', 'card']],
	[{ index: edited }, ['index', 'card']],
	[{ added: file(['size']) }, ['added']],
	[{ alone: null }, []],
	[{ unit: edited }, globalsIn('ambient')],
	[{ dom: null }, globalsIn('dom')],
	[{ alone: { ...edited, isGlobal: true } }, globalsIn('alone')]
])('%j', (change, wanted) => {
	const now = Object.entries({ ...before, ...change })
		.filter(([, value]) => value)
		.map(([name, value]) => [name, { ...before[name], ...value }]);
	const { value, reason } = affectedFiles(before, Object.fromEntries(now));
	expect(reason ?? [...value.stale]).toEqual(wanted);
});

test('the order of the global types counts', () => {
	expect(affectedFiles(before, { ambient: before.ambient, ...before }).reason).toMatch(/another order/);
});

test.each([
	['cli', {}, false],
	['cli', { npm_lifecycle_event: 'check', npm_command: 'run-script' }, false],
	['cli', { npm_lifecycle_event: 'prepublishOnly' }, true],
	['cli', { npm_lifecycle_event: 'prepare', npm_command: 'pack' }, true],
	['cli', { GITHUB_EVENT_NAME: 'release' }, true],
	['cli', { GITHUB_EVENT_NAME: 'pull_request' }, false],
	['action', { GITHUB_EVENT_NAME: 'pull_request' }, false],
	['action', { GITHUB_EVENT_NAME: 'push' }, true],
	['action', {}, true]
])('whether the %s may publish with %j', (host, env, may) => {
	expect(whyMayPublish(host, env) !== undefined).toBe(may);
});

test.each([true, false])('a pull request may publish once it is merged: %s', (merged) => {
	const dir = scratch();
	write(dir, { 'event.json': { pull_request: { merged } } });
	const env = { GITHUB_EVENT_NAME: 'pull_request', GITHUB_EVENT_PATH: `${dir}/event.json` };
	expect(whyMayPublish('action', env) !== undefined).toBe(merged);
});
