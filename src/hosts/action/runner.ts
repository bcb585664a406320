import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as core from '@actions/core';
import { relativePath, statOf, writeFailure, writeFile } from '../../base/paths.ts';
import { parseGiven } from '../../options/given.ts';
import { cliOnly, optionSchemas } from '../../options/schema.ts';
import type { GivenOptions, OptionName } from '../../options/schema.ts';
import type { Invocation, Selection } from '../../options/selection.ts';
import type { Event } from '../github/event.ts';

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
	if (!file) return;
	// The file is the runner's, so it is appended to and not replaced.
	const size = statOf(file)?.size ?? 0;
	try {
		fs.appendFileSync(file, markdown);
	} catch (error) {
		if ((statOf(file)?.size ?? 0) > size) fs.truncateSync(file, size);
		throw writeFailure(file, error);
	}
}

/** Writes a file for later steps, outside the work tree, and returns its path. */
export function keepFile(name: string, text: string): string {
	const file = path.join(
		fs.mkdtempSync(path.join(process.env.RUNNER_TEMP ?? os.tmpdir(), 'svelte-gate-')),
		name
	);
	writeFile(file, text);
	return file;
}
