import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runnerLog, terminalLog } from '../src/report/logs.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function written(makeLog, stream, milliseconds) {
	let text = '';
	const log = makeLog({ ...stream, write: (part) => (text += part) });
	log.step('Running svelte-package');
	vi.advanceTimersByTime(milliseconds);
	log.clear();
	vi.advanceTimersByTime(60_000);
	return text;
}

test('a terminal has one line, cut to its width, which is erased at the end', () =>
	expect(written(terminalLog, { isTTY: true, columns: 20 }, 1000).split('\r\x1b[K')).toEqual([
		'',
		expect.stringMatching(/^Running.{6} \(0 s\)$/),
		expect.stringMatching(/^Running.{6} \(1 s\)$/),
		''
	]));

test('a pipe gets a line now and then, and none for a quick step', () => {
	expect(written(terminalLog, {}, 25_000)).toBe(
		'Running svelte-package (10 s)\nRunning svelte-package (20 s)\n'
	);
	expect(written(terminalLog, {}, 2000)).toBe('');
});

test("a job's log gets the step, and then its duration", () =>
	expect(written(runnerLog, {}, 15_000).match(/Running.*/g)).toEqual([
		'Running svelte-package',
		'Running svelte-package (10 s)'
	]));
