// A child process's part in reuse: it notes the files that it reads, and does no step again whose input is the same.
import fs from 'node:fs';
import inspector from 'node:inspector';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { sha256 } from '../../../base/hash.ts';
import type { AppPlan } from '../plan.ts';
import { fromPortable, logFile, portable, stepsFile } from './protocol.ts';
import type { Steps, TaskLog, TaskName } from './protocol.ts';

const read = new Set<string>();
const steps: Steps = {};
let started: { plan: AppPlan; earlier: Steps };

/** Called once, before Vite is loaded. */
export function startRecording(plan: AppPlan, task: TaskName): void {
	started = { plan, earlier: JSON.parse(fs.readFileSync(stepsFile(plan, task), 'utf8')) as Steps };
	// Taken now, since the server's process changes how files are written.
	const [handle, { writeFileSync }] = [fs.openSync(logFile(plan, task), 'a'), fs];
	process.on('exit', () => {
		const log: TaskLog = { read: [...read, ...loadedByNode()], steps };
		writeFileSync(handle, `${JSON.stringify(log)}\n`);
	});
}

export function noteRead(file: string): void {
	if (path.isAbsolute(file)) read.add(path.normalize(file));
}

export interface Step<Value> {
	/** Its earlier result, if there is one. */
	kept?: { value: Value };
	keep: (value: Value) => void;
}

/** `input` is all that the step depends on, besides the task and the installed tools. */
export function stepFor<Value>(input: unknown): Step<Value> {
	const { plan, earlier } = started;
	const key = sha256(portable(input, plan)).slice(0, 32);
	const text = steps[key] ?? earlier[key];
	return {
		kept: text === undefined ? undefined : fromPortable((steps[key] = text), plan),
		keep: (value) => void (steps[key] = portable({ value }, plan))
	};
}

/** A step that throws is not kept. */
export async function reuseStep<Value>(input: unknown, work: () => Promise<Value> | Value): Promise<Value> {
	const { kept, keep } = stepFor<Value>(input);
	if (kept) return kept.value;
	const value = await work();
	keep(value);
	return value;
}

/** The tools, and the dependencies that Vite left to Node. A debugger is told of every script when it attaches. */
function loadedByNode(): string[] {
	const files = Object.keys(createRequire(import.meta.url).cache);
	const session = new inspector.Session();
	session.connect();
	session.on('Debugger.scriptParsed', ({ params: { url } }) => {
		if (url.startsWith('file:')) files.push(fileURLToPath(url));
	});
	session.post('Debugger.enable');
	session.disconnect();
	return files;
}
