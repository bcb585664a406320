// What the app's child processes are given of an earlier run, and leave for a later one.
import path from 'node:path';
import type { AppPlan } from '../plan.ts';

/** The work of one kind of child process. */
export type TaskName = 'server' | 'build' | 'hydrate' | 'measure';

/** Results of single steps, such as compiling a file, as JSON by a hash of the step's input. */
export type Steps = Record<string, string>;

/** A process appends this to its task's log when it ends, as a line of JSON. */
export interface TaskLog {
	/** The files that it loaded or looked for. */
	read: string[];
	steps: Steps;
}

export interface KeptTask {
	/** A hash of the installed tools, for which `steps` hold. */
	tools: string;
	/** `Steps` as gzipped JSON in base64, since compiled code and source maps would be most of a cache entry. */
	steps: string;
	/** It holds while the hash of the task's input is `key`, and each file in `read` has that hash. `output` is JSON. */
	result?: { key: string; read: Record<string, string>; output: string };
}

export type KeptTasks = Partial<Record<TaskName, KeptTask>>;

type Place = Pick<AppPlan, 'dir'>;

export const scratchOf = ({ dir }: Place): string => path.dirname(dir);
export const stepsFile = (plan: Place, task: TaskName): string => path.join(scratchOf(plan), `${task}.json`);
export const logFile = (plan: Place, task: TaskName): string => path.join(scratchOf(plan), `${task}.log`);

// Each run has a scratch folder of another name. No escaping changes the name, and JSON has no raw NUL.
export const portable = (value: unknown, plan: Place): string =>
	JSON.stringify(value).replaceAll(path.basename(scratchOf(plan)), '\0');

export const fromPortable = <Value>(text: string, plan: Place): Value =>
	JSON.parse(text.replaceAll('\0', path.basename(scratchOf(plan)))) as Value;
