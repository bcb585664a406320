import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as core from '@actions/core';
import { relativePath } from '../core/paths.ts';
import type { Event } from '../github/event.ts';
import { parseGiven } from '../options/given.ts';
import { cliOnly, optionSchemas } from '../options/schema.ts';
import type { GivenOptions, OptionName } from '../options/schema.ts';
import type { Invocation, Selection } from '../options/selection.ts';

/** What each mode of the action starts from. */
export interface ActionStep {
	invocation: Invocation;
	selection: Selection;
	event: Event;
}

export function readInputs(): GivenOptions {
	const names = (Object.keys(optionSchemas) as OptionName[]).filter((name) => !cliOnly.includes(name));
	return parseGiven(
		Object.fromEntries(names.map((name) => [name, core.getInput(name)])),
		(name) => `The input "${name}"`
	);
}

export function setOutputs(outputs: Record<string, string | number | boolean>): void {
	for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value);
}

/** As the `packages` input takes them: from the job's workspace, which is the git root unless checkout was given a `path`. */
export const packagesOutput = (dirs: string[]): string =>
	JSON.stringify(dirs.map((dir) => relativePath(fs.realpathSync.native('.'), dir)));

export function addSummary(markdown: string): void {
	const file = process.env.GITHUB_STEP_SUMMARY;
	if (file) fs.appendFileSync(file, markdown);
}

/** Writes a file for later steps, outside the work tree, and returns its path. */
export function keepFile(name: string, text: string): string {
	const file = path.join(
		fs.mkdtempSync(path.join(process.env.RUNNER_TEMP ?? os.tmpdir(), 'svelte-gate-')),
		name
	);
	fs.writeFileSync(file, text);
	return file;
}
