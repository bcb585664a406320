import path from 'node:path';
import type { FileFacts } from '../analysis/facts.ts';
import type { DeclarationFailure } from '../analysis/worker/typescript.ts';
import { explain } from '../core/errors.ts';
import { kindOf } from '../core/file-kinds.ts';
import type { Outcome, Skip } from '../core/finding.ts';
import { isFile, relativePath, toPosix } from '../core/paths.ts';
import { buildModel, declarationOf } from '../model/model.ts';
import { runPublint } from '../model/publint.ts';
import type { Installed } from '../project/installed.ts';
import { runRules } from '../rules/index.ts';
import { importOnServer } from './server-import.ts';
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
}

/** Analyses each file once, builds the model, runs the rules and traces what they find. */
export async function inspect(shipment: Shipment): Promise<Outcome> {
	const {
		publication,
		packed,
		layout,
		analyser,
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
		installed,
		aliases,
		privatePackages,
		declarationFailures: await findDeclarationFailures(shipment)
	});
	// If the import hangs or dies, what was found by reading still stands.
	const [imported, publint] = await Promise.all([
		analyser.toolchain.svelte ? importOnServer(model, dir, analyser).catch(explain) : undefined,
		runPublint(publication, packed)
	]);
	const [server, failure] = typeof imported === 'string' ? [undefined, imported] : [imported];
	const findings = await traceToSource(runRules({ ...model, server, publint }), shipment);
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

/** The packager exits with 0 when TypeScript emits no declaration, so TypeScript is asked why. */
async function findDeclarationFailures({
	packagerOutput,
	packed,
	publication,
	layout,
	analyser
}: Shipment): Promise<Map<string, DeclarationFailure>> {
	if (packagerOutput === undefined) return new Map();
	const present = new Set(packed);
	const lacking = packed
		.filter(
			(file) =>
				kindOf(file) &&
				kindOf(file) !== 'declaration' &&
				/\.(js|svelte)$/.test(file) &&
				!declarationOf(present, file)
		)
		.map((file) => ({ file, shipped: path.join(publication.dir, file) }))
		.map(({ file, shipped }) => ({ file, shipped, source: layout.sourceOf(shipped) }))
		// One that was emitted and is only not packed has another cause.
		.filter(({ shipped, source }) => source !== shipped && !isFile(shipped.replace(/(\.js)?$/, '.d.ts')));

	const scripts = lacking.filter(({ file }) => file.endsWith('.js')).map(({ source }) => source);
	const asked = scripts.length
		? await analyser.ask(
				'explainDeclarations',
				{ toolchain: analyser.toolchain, sources: scripts },
				'asking TypeScript about missing declarations'
			)
		: [];
	const answers = new Map(scripts.map((source, index) => [source, asked[index]]));
	// A component is TypeScript only inside the packager, which prints a path and then its reasons as a list.
	const printed = new Map(
		[...packagerOutput.matchAll(/^(\S.*?)\r?\n +- (.+)/gm)].map(([, file, message]) => [
			file!.replace(/(?<=\.svelte)\.[jt]s$/, ''),
			{ message: message! }
		])
	);
	return new Map(
		lacking.flatMap(({ file, source }) => {
			const failure = answers.get(source) ?? printed.get(toPosix(source));
			return failure ? [[file, failure]] : [];
		})
	);
}
