// Which of the things that happened in the browser are the package's.
import path from 'node:path';
import { uniqueBy } from '../../../base/lists.ts';
import { readText } from '../../../base/text.ts';
import { packageThrows, shownBy } from '../../server/scenes.ts';
import type { SceneContext } from '../../server/scenes.ts';
import type { PageOutcome } from '../client.ts';
import type { BrowserRun } from '../evidence.ts';

/** `hasInvalidHtml` says where a mismatch would only follow from that. */
export async function blameBrowser(
	outcomes: PageOutcome[],
	hasInvalidHtml: (outcome: PageOutcome) => boolean,
	context: SceneContext
): Promise<BrowserRun> {
	const { frames } = context;
	const mismatches: BrowserRun['mismatches'] = [];
	for (const outcome of outcomes.filter((each) => each.warnings.length > 0 && !hasInvalidHtml(each))) {
		const { message: code, stack } = outcome.warnings[0]!;
		const frame = frames.blamed(stack);
		if (frame)
			mismatches.push({ ...shownBy(outcome.scene, context), ...(await frames.placeOf(frame)), code });
	}
	const requests = outcomes.flatMap((outcome) => outcome.notFound.map((url) => ({ outcome, url })));
	return {
		throws: await packageThrows(
			outcomes.filter((each) => !(each.warnings.length > 0 && hasInvalidHtml(each))),
			context
		),
		mismatches,
		missingFiles: uniqueBy(requests, ({ url }) => url).flatMap(({ outcome, url }) =>
			placeOfUrl(url, outcome, context)
		)
	};
}

/** A URL is the package's if one of its files spells it out, and the example does not. */
function placeOfUrl(
	url: string,
	{ scene, ran }: PageOutcome,
	context: SceneContext
): BrowserRun['missingFiles'] {
	const { frames } = context;
	const { model, dir } = frames;
	const literal = new RegExp(`["'\`(]((?:\\.{0,2}/)*${url.slice(1).replace(/\W/g, '\\$&')})["'\`)?#]`);
	if (scene.isExample && [scene.file, ...scene.layouts].some((file) => literal.test(readText(file))))
		return [];
	const files = [...model.facts].filter(([file, { kind }]) =>
		kind === 'component' ? ran.includes(path.join(dir, file)) : kind !== 'declaration'
	);
	for (const file of [...files.map(([name]) => name), ...model.stylesheets.keys()]) {
		const match = literal.exec(frames.textOf(file));
		if (match) return [{ ...shownBy(scene, context), file, offset: match.index, url: match[1]! }];
	}
	return [];
}
