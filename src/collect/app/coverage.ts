// How much of the package ran, and why the rest did not.
import path from 'node:path';
import { groupBy, unique } from '../../base/lists.ts';
import { listSome, plural } from '../../base/words.ts';
import type { PackedPackage, Skip } from '../collector.ts';
import { componentsOf } from '../files/model.ts';
import { componentsRun, succeeded } from '../server/index.ts';
import { viteFailure } from '../server/protocol.ts';
import type { Scene, SceneOutcome } from '../server/protocol.ts';
import type { PageOutcome } from './client.ts';
import type { AppSummary } from './evidence.ts';

import type { App } from './make.ts';
import type { ServerImport } from '../server/evidence.ts';

/** Each costs about a tenth of a second. */
export const mostExamples = 500;

export function summarise(
	{ publication, layout, pathOf }: PackedPackage,
	{ frames, examples }: App,
	scenes: SceneOutcome[],
	pages?: PageOutcome[]
): AppSummary {
	const components = componentsOf(frames.model);
	const ran = componentsRun([...scenes, ...(pages ?? [])], frames.dir);
	const notRun = components
		.filter((file) => !ran.has(file))
		.map((file) => pathOf(layout.sourceOf(path.join(publication.dir, file))));
	return {
		browser: pages !== undefined,
		examples: {
			found: examples.length,
			ran: scenes.filter((each) => each.scene.isExample && succeeded(each)).length
		},
		components: { total: components.length, ran: components.length - notRun.length, notRun: notRun.sort() }
	};
}

export function examplesNotRun(
	{ examples, exampleNames, frames }: App,
	scenes: SceneOutcome[],
	{ renderThrows }: ServerImport
): Skip[] {
	const reported = new Set(renderThrows.map(({ example }) => example));
	const lastAttempts = new Map(scenes.map((each) => [each.scene.file, each]));
	const reasonOf = ({ file }: Scene, index: number): string | undefined => {
		const outcome = lastAttempts.get(file);
		if (index >= mostExamples) return `at most ${mostExamples} are run, and \`examples\` chooses which`;
		if (!outcome?.thrown) return outcome && !outcome.hung ? undefined : 'did not finish';
		const { code, stack } = outcome.thrown;
		if (code === viteFailure || code === 'ERR_MODULE_NOT_FOUND')
			return 'did not compile, or imported what is not installed';
		if (outcome.isImport) return 'threw while it was imported on the server';
		if (!frames.blamed(stack)) return "threw in code that is not the package's";
		if (reported.has(exampleNames.get(file))) return undefined;
		return 'threw for want of props, a context, data or the network';
	};
	const reasons = examples.flatMap((example, index) =>
		[reasonOf(example, index) ?? []].flat().map((reason) => ({ example, reason }))
	);
	return [...groupBy(reasons, ({ reason }) => reason)].map(([reason, group]) => ({
		check: plural(group.length, 'example'),
		reason: `${reason}: ${listSome(unique(group.map(({ example }) => exampleNames.get(example.file)!)), 5)}`
	}));
}

export function notHydrated({ exampleNames }: App, rendered: SceneOutcome[], pages?: PageOutcome[]): Skip[] {
	const done = new Set(pages?.filter(({ hung }) => !hung).map(({ scene }) => scene.file));
	const names = rendered
		.filter(({ scene }) => pages && !done.has(scene.file))
		.map(({ scene: { file } }) => exampleNames.get(file) ?? path.basename(file));
	return names.length > 0
		? [
				{
					check: `the hydration of ${listSome(names, 5)}`,
					reason: 'it did not build for browsers, hung, or left the page'
				}
			]
		: [];
}
