import path from 'node:path';
import type { FileFacts } from '../analysis/facts.ts';
import { explain } from '../core/errors.ts';
import { isFile, relativePath } from '../core/paths.ts';
import { readText } from '../core/text.ts';
import type { Outcome, Skip } from '../findings/finding.ts';
import { buildModel } from '../model/model.ts';
import type { Installed } from '../project/installed.ts';
import { runRules } from '../rules/index.ts';
import { assetsInCss } from '../syntax/assets.ts';
import { findDeclarationFailures } from './declarations.ts';
import { runPublint } from './run-publint.ts';
import { importOnServer } from './server/import-entries.ts';
import type { Probe } from './server/probe.ts';
import { traceToSource } from './trace.ts';
import type { Origins } from './trace.ts';

/** What would ship. The optional parts are known of a checkout, and not of a tarball. */
export interface Shipment extends Origins {
	packed: string[];
	installed?: Map<string, Installed>;
	aliases?: string[];
	privatePackages?: string[];
	/** What the packager printed, if it ran and was meant to emit types. */
	packagerOutput?: string;
	probe?: Probe;
}

/** Analyses each file once, builds the model, runs the rules and traces what they find. */
export async function inspect(shipment: Shipment): Promise<Outcome> {
	const {
		publication,
		packed,
		layout,
		analyser,
		probe,
		installed = new Map<string, Installed>(),
		aliases = [],
		privatePackages = []
	} = shipment;
	const { dir, manifest } = publication;
	const facts = await analyser.analyse(dir, packed, layout);

	const model = buildModel({
		manifest,
		packed: new Set(packed),
		outputs: layout.pairs.map(({ output }) => relativePath(dir, output)),
		exists: (file) => isFile(path.join(dir, file)),
		facts,
		stylesheets: new Map(
			packed
				.filter((file) => file.endsWith('.css'))
				.map((file) => [file, assetsInCss(readText(path.join(dir, file)))])
		),
		installed,
		aliases,
		privatePackages
	});
	// If the import hangs or dies, what was found by reading still stands.
	const [imported, declarationFailures, publint] = await Promise.all([
		probe && analyser.toolchain.svelte
			? importOnServer(model, dir, analyser, probe).catch(explain)
			: undefined,
		findDeclarationFailures(model, shipment),
		runPublint(publication, packed)
	]);
	const [server, failure] = typeof imported === 'string' ? [undefined, imported] : [imported];
	const findings = await traceToSource(
		runRules({ ...model, server, declarationFailures, publint }),
		shipment
	);
	return { findings, failure, skipped: [...analysisSkips(facts, shipment), ...(server?.skipped ?? [])] };
}

function analysisSkips(facts: Map<string, FileFacts>, { analyser, publication, pathOf }: Shipment): Skip[] {
	const skips = [...facts].flatMap(([file, { unread }]): Skip[] =>
		unread
			? [
					{
						check: `the imports and syntax of ${pathOf(path.join(publication.dir, file))}`,
						reason: `our parser cannot read it: ${unread}`
					}
				]
			: []
	);
	const { svelte, admitsSvelte5 } = analyser.toolchain;
	return svelte || admitsSvelte5
		? skips
		: [
				{
					check: 'compiling',
					reason: 'only the bundled Svelte 5 is at hand, and the peer range does not admit it'
				},
				...skips
			];
}
