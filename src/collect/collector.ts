// What every collector is given, and what it gives back. Collectors gather data, and rules judge it.
import { explain } from '../base/errors.ts';
import type { JsonDocument } from '../base/json.ts';
import type { Log } from '../base/log.ts';
import type { Layout } from '../project/plan/layout.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';
import type { Publication } from '../project/published.ts';
import type { KeptTasks } from './app/reuse/protocol.ts';
import type { Analyser } from './files/analyser.ts';
import type { ConfigSummary } from './files/worker/config.ts';
import type { Probe } from './server/probe.ts';
import type { SizeLimit } from './size/limits.ts';
import type { KnownTypes } from './types/evidence.ts';
import type { TypeScriptProcess } from './typescript/process.ts';

/** The files that would be published, with the child processes that can examine them. */
export interface PackedPackage {
	publication: Publication;
	/** The package.json that people edit. */
	document: JsonDocument;
	packed: string[];
	layout: Layout;
	/** An absolute path as reports give it. */
	pathOf: (file: string) => string;
	analyser: Analyser;
	typescript: TypeScriptProcess;
	/** Absent where none of the package's code may run. */
	probe?: Probe;
	/** Absent for a tarball. */
	checkout?: BuiltCheckout;
}

export interface BuiltCheckout {
	pkg: PlannedPackage;
	config: ConfigSummary;
	/** What the build printed. */
	output: string;
	/** When the build began. */
	startedAt: number;
	/** An earlier type check, which says what it read. */
	knownTypes?: KnownTypes;
	/** What the app's processes did in an earlier run, and where this run's work is put. */
	appTasks: { earlier?: KeptTasks; next: KeptTasks };
	options: CollectOptions;
	log: Log;
}

export const appModes = ['auto', 'server', 'browser', 'off'] as const;

export interface CollectOptions {
	typecheck: boolean;
	timeout: number;
	app: (typeof appModes)[number];
	/** Globs from the package's folder, or `none`. Absent where they are detected. */
	examples?: string | string[];
	size: boolean;
	sizeLimits: SizeLimit[];
}

/** A check that did not apply, so that silence is never taken for a pass. */
export interface Skip {
	check: string;
	reason: string;
	/** The rules that did not run because of it. */
	rules?: string[];
}

export type Collected<Evidence> =
	/** `gaps` are the parts that could not be examined. */
	| { status: 'collected'; evidence: Evidence; gaps: Skip[] }
	| { status: 'skipped'; evidence?: undefined; skip: Skip }
	| { status: 'failed'; evidence?: undefined; failure: string };

export const collected = <Evidence>(evidence: Evidence, gaps: Skip[] = []): Collected<Evidence> => ({
	status: 'collected',
	evidence,
	gaps
});

export const skipped = (check: string, reason: string): Collected<never> => ({
	status: 'skipped',
	skip: { check, reason }
});

export const nothingPacked = (reason: string): Collected<never> =>
	skipped('the checks of what ships', reason);

export const failed = (error: unknown): Collected<never> => ({ status: 'failed', failure: explain(error) });

/** Those of the files that people wrote, and that may be edited. A tarball has none. */
export const editableFiles = ({ checkout }: PackedPackage, files: string[]): Promise<string[]> =>
	checkout && files.length > 0
		? checkout.pkg.outputs.handWritten(files, checkout.pkg.plan, checkout.startedAt)
		: Promise.resolve([]);
