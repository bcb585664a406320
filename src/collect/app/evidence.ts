// What the app showed, as the rules and the report read it. Files are relative to the packed folder.
import type { RenderThrow, Shown } from '../server/evidence.ts';

/** How much of the package ran. It is part of the JSON report. */
export interface AppSummary {
	browser: boolean;
	examples: { found: number; ran: number };
	/** Every shipped component that an entry reaches. `notRun` are sources, by the paths that the report gives them. */
	components: { total: number; ran: number; notRun: string[] };
}

export interface Place {
	file: string;
	offset?: number;
}

/** An element that the HTML parser does not keep inside another. The place is the outer one's. */
export type InvalidNesting = Place & Shown & { parent: string; child: string; childFile: string };

export interface ClientBuildError extends Place {
	subpath: string;
	text: string;
}

/** The server's markup and the production build. */
export interface AppRun {
	summary: AppSummary;
	nestings: InvalidNesting[];
	buildErrors: ClientBuildError[];
}

export interface BrowserRun {
	throws: RenderThrow[];
	/** `code` is Svelte's. */
	mismatches: (Place & Shown & { code: string })[];
	/** URLs that the package's code names, and that no app serves. */
	missingFiles: (Place & Shown & { url: string })[];
}
