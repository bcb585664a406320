import path from 'node:path';
import { parse } from 'jsonc-parser';
import type { FileFacts } from '../analysis/facts.ts';
import type { SourceMark } from '../analysis/worker/marks.ts';
import { explain } from '../core/errors.ts';
import { kindOf } from '../core/file-kinds.ts';
import { isFile, relativePath } from '../core/paths.ts';
import { readText } from '../core/text.ts';
import type { Outcome, Skip } from '../findings/finding.ts';
import { isLfsPointer } from '../git/checked-out.ts';
import type { KnownTypes } from '../model/groundwork.ts';
import { buildModel } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import type { Installed } from '../project/installed.ts';
import { isYarnClassic } from '../project/lister.ts';
import type { Manifest } from '../project/manifest.ts';
import type { Publication } from '../project/published.ts';
import { runRules } from '../rules/index.ts';
import { assetsInCss } from '../syntax/assets.ts';
import { findDeclarationFailures } from './declarations.ts';
import { withRemedies } from './edits/remedies.ts';
import type { EditSetting } from './edits/remedies.ts';
import { readNewerFrameworks } from './newer-frameworks.ts';
import { runPublint } from './run-publint.ts';
import { findSecrets } from './secrets.ts';
import { importOnServer } from './server/import-entries.ts';
import type { Probe } from './server/probe.ts';
import { findAbsentSources } from './source-maps.ts';
import { findRefusedStyles } from './styles.ts';
import { traceToSource } from './trace.ts';
import type { Origins } from './trace.ts';
import { checkTypes } from './types/check-types.ts';
import type { CheckedTypes } from './types/check-types.ts';

/** What would ship. The optional parts are known of a checkout, and not of a tarball. */
export interface Shipment extends EditSetting {
	packed: string[];
	installed?: Map<string, Installed>;
	aliases?: string[];
	privatePackages?: string[];
	/** What the packager printed, if it ran and was meant to emit types. */
	packagerOutput?: string;
	probe?: Probe;
	/** An earlier type check, under the same dependencies. */
	knownTypes?: KnownTypes;
	isTarball?: boolean;
}

export interface Inspection extends Outcome {
	types?: KnownTypes;
}

/** Analyses each file once, builds the model, runs the rules and traces what they find. */
export async function inspect(shipment: Shipment): Promise<Inspection> {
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
		privatePackages,
		moduleTypes: moduleTypesOf(publication, packed),
		lfsPointers: packed.filter((file) => !kindOf(file) && isLfsPointer(path.join(dir, file))),
		secrets: findSecrets(dir, packed),
		isYarnClassic: !shipment.isTarball && (await isYarnClassic(dir)),
		unappliedOverrides: publication.unapplied,
		isTarball: shipment.isTarball ?? false
	});
	// If the import hangs or dies, what was found by reading still stands.
	const [imported, declarationFailures, sourceMarks, publint, types, styles, newer] = await Promise.all([
		probe && analyser.toolchain.svelte
			? importOnServer(model, dir, analyser, probe).catch(explain)
			: undefined,
		findDeclarationFailures(model, shipment),
		findSourceMarks(model, shipment),
		runPublint(publication, packed),
		checkTypes(model, shipment, shipment.knownTypes).catch((error): CheckedTypes => ({
			failure: explain(error),
			skipped: []
		})),
		findRefusedStyles(model, shipment),
		readNewerFrameworks(model, analyser)
	]);
	const [server, failure] = typeof imported === 'string' ? [undefined, imported] : [imported];
	const traced = await traceToSource(
		runRules({
			...model,
			server,
			declarationFailures,
			sourceMarks,
			publint,
			types: types.result,
			newerFrameworks: newer.found,
			refusedStyles: styles.refused,
			absentSources: findAbsentSources(model, dir)
		}),
		shipment
	);
	return {
		findings: await withRemedies(traced, shipment),
		failure: failure ?? types.failure,
		types: types.known,
		skipped: [
			...analysisSkips(model.facts, shipment),
			...(server?.skipped ?? []),
			...types.skipped,
			...styles.skipped,
			...newer.skipped
		]
	};
}

function moduleTypesOf({ dir, manifest }: Publication, packed: string[]): Map<string, unknown> {
	// Tolerantly, since a nested manifest may be a template.
	const nested = packed
		.filter((file) => file.endsWith('/package.json'))
		.map((file): [string, unknown] => [
			path.posix.dirname(file),
			(parse(readText(path.join(dir, file))) as Manifest | null)?.type
		]);
	return new Map([['.', manifest.type], ...nested]);
}

/** Reads the source of each built file with a fault that the build may have caused. */
async function findSourceMarks(
	{ facts }: Model,
	{ publication, layout, analyser }: Origins
): Promise<Map<string, SourceMark[]>> {
	const isSuspect = ({ marks, diagnostics }: FileFacts): boolean =>
		marks.some(({ kind, detail }) => kind === 'undeclared' || detail === 'constructorState') ||
		diagnostics.some(({ code }) => code === 'state_invalid_placement');
	const files = [...facts].flatMap(([file, known]) => {
		const shipped = path.join(publication.dir, file);
		const source = isSuspect(known) ? layout.sourceOf(shipped) : shipped;
		return source === shipped ? [] : [{ file, source }];
	});
	if (files.length === 0) return new Map();
	const marks = await analyser.ask(
		'marksOfSources',
		files.map(({ source }) => source),
		'reading the sources'
	);
	return new Map(files.flatMap(({ file }, index) => (marks[index] ? [[file, marks[index]]] : [])));
}

function analysisSkips(facts: Model['facts'], { analyser, publication, pathOf }: Shipment): Skip[] {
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
