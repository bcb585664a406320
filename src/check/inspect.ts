import path from 'node:path';
import type { Outcome, Skip } from '../core/finding.ts';
import { isFile, relativePath } from '../core/paths.ts';
import { buildModel } from '../model/model.ts';
import { runPublint } from '../model/publint.ts';
import type { Installed } from '../project/installed.ts';
import { runRules } from '../rules/index.ts';
import { traceToSource } from './trace.ts';
import type { Origins } from './trace.ts';

/** What would ship, from a build or out of a tarball. */
export interface Shipment extends Origins {
	packed: string[];
	installed: Map<string, Installed>;
}

/** Analyses each file once, builds the model, runs the rules and traces what they find. */
export async function inspect(shipment: Shipment): Promise<Outcome> {
	const { publication, packed, layout, analyser, installed, pathOf } = shipment;
	const { dir, manifest } = publication;
	const [facts, publint] = await Promise.all([
		analyser.analyse(dir, packed, layout),
		runPublint(publication, packed)
	]);

	const model = buildModel({
		manifest,
		packed: new Set(packed),
		outputs: layout.pairs.map(({ output }) => relativePath(dir, output)),
		exists: (file) => isFile(path.join(dir, file)),
		facts,
		installed,
		publint
	});
	const skipped = [...facts].flatMap(([file, { unread }]): Skip[] =>
		unread
			? [
					{
						check: `the imports and syntax of ${pathOf(path.join(dir, file))}`,
						reason: `our parser cannot read it: ${unread}`
					}
				]
			: []
	);
	return { findings: await traceToSource(runRules(model), shipment), skipped };
}
