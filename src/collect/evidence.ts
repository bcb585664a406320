// All that a rule can ask for, by name.
import type { DirtyFile, Mutation } from '../base/git/snapshot.ts';
import type { Point, Position } from '../base/text.ts';
import type { ApiBreaks } from './api/evidence.ts';
import type { AppRun, BrowserRun } from './app/evidence.ts';
import type { BuildFailure } from './build-failure/evidence.ts';
import type { Collected } from './collector.ts';
import type { EncodingError } from './encoding/index.ts';
import type { Model } from './files/model.ts';
import type { SourceConstruct } from './files/worker/constructs.ts';
import type { RefusedStyle } from './files/worker/minify.ts';
import type { DeclarationFailure } from './files/worker/typescript.ts';
import type { NewerFramework } from './frameworks/index.ts';
import type { UnusedIgnore } from './ignores/evidence.ts';
import type { PublintMessage } from './publint/evidence.ts';
import type { MissingImport } from './readme/index.ts';
import type { ServerImport } from './server/evidence.ts';
import type { Sizes } from './size/evidence.ts';
import type { SizeLimit } from './size/limits.ts';
import type { AbsentSource } from './source-maps/index.ts';
import type { StyleReferences } from './styles/references.ts';
import type { SvelteCheckDiagnostic } from './svelte-check/index.ts';
import type { TypeCheck } from './types/evidence.ts';
import type { UnbuiltFiles } from './unbuilt/evidence.ts';

/** About the files that would be published. Paths are relative to the packed folder. */
export interface PackageEvidence {
	/** The manifest, the packed files, what each of them holds, and the graph of their imports. */
	files: Model;
	/** What came of importing the entry points on a server, and of rendering components and examples. */
	server: ServerImport;
	/** What a real app showed on the server and in its production build. */
	app: AppRun;
	browser: BrowserRun;
	/** What the README's examples import and the package lacks. */
	readme: MissingImport[];
	/** What a consumer's TypeScript makes of the declarations. */
	types: TypeCheck;
	/** By shipped file, why TypeScript emitted no declaration for it. */
	declarations: ReadonlyMap<string, DeclarationFailure>;
	/** By shipped file, the constructs in its source, where the build may have changed them. */
	sources: ReadonlyMap<string, SourceConstruct[]>;
	/** By package name, an installed Svelte or Kit that is newer than our tables. */
	frameworks: ReadonlyMap<string, NewerFramework>;
	/** What Vite 8's CSS minifier refuses. */
	styles: RefusedStyle[];
	styleReferences: StyleReferences;
	/** The missing files that another build would probably write. */
	unbuilt: UnbuiltFiles;
	/** Absent without the `size` option. */
	size: Sizes;
	/** Only ever a failure: an export with a limit cannot be built. The other sizes still stand. */
	uncheckedLimits: never;
	sourceMaps: AbsentSource[];
	publint: PublintMessage[];
	/** Empty without the `typecheck` option. Its paths are those of the report. */
	svelteCheck: SvelteCheckDiagnostic[];
}

/** About the repository and its build. Paths are those of the report. */
export interface RepositoryEvidence {
	/** What differed from the commit before the build. */
	uncommitted: { files: [string, DirtyFile][]; level: 'fail' | 'warn' };
	/** The sources that the tools cannot read. */
	encoding: EncodingError[];
	buildFailures: BuildFailure[];
	/** What the build changed in the work tree. `outputs` are the folders that it is meant to write. */
	mutations: {
		files: Mutation[];
		outputs: string[];
		manifest: string;
		movedHead?: { from: string; to: string };
	};
	/** The breaks of the public API that the release does not declare. */
	api: ApiBreaks;
	unusedIgnores: UnusedIgnore[];
	/** Those of `size-limits` that hold for the package. */
	sizeLimits: SizeLimit[];
	/** Those that match no export of the `packages` that they hold for. */
	unmatchedLimits: (SizeLimit & { packages: string; suggestion: string; file: string; point?: Point })[];
	/** The Svelte 4 syntax that a change adds. Only the migration report gathers it. */
	addedLegacy: (Position & { file: string; kind: string; text: string; replacement: string; docs: string })[];
}

export type Evidence = PackageEvidence & RepositoryEvidence;

/** What one step of a run gathered, or why it could not. */
export type Gathered = { [Name in keyof Evidence]?: Collected<Evidence[Name]> };
