// A tarball's way through the stages.
import path from 'node:path';
import { inspectUnpacked, releaseOfUnpacked, withUnpacked } from '../inspect/tarball.ts';
import type { Settings } from '../options/settings.ts';
import { projectEnvironment } from '../project/installed.ts';
import { detectManager } from '../project/project.ts';
import type { Section } from '../report/report.ts';
import type { ApiRun, ApiSubject } from './api-subject.ts';
import { checkApi } from './api.ts';
import { joinOutcomes, sectionFor } from './section.ts';
import { withTypeScript } from './typescript-holder.ts';

/** TypeScript, the dependencies' types, the registry's settings and the changesets are those of the current folder. */
export function gateTarball(
	tarball: string,
	root: string,
	settings: Settings,
	run: ApiRun
): Promise<Section> {
	const { options } = settings;
	const { cwd, log } = run;
	const seconds = options.timeout;
	return withTypeScript(cwd, seconds, (typeScript) =>
		sectionFor(path.basename(tarball), '.', settings, (summary) => {
			log.step(`Checking ${summary.name}`);
			return withUnpacked(tarball, async (unpacked) => {
				const { dir, document, manifest } = unpacked;
				const outcome = await inspectUnpacked(unpacked, await typeScript.get(), seconds);
				const { name = summary.name, publishConfig } = manifest;
				Object.assign(summary, { name, cacheReason: 'tarballs are not cached' });
				if (options.against === undefined || options.against === 'none') return outcome;

				const env = projectEnvironment(cwd);
				const subject: ApiSubject = {
					name,
					release: releaseOfUnpacked(unpacked),
					home: { root: dir, document },
					origin: { dir: cwd, root, env, ...(await detectManager(cwd, env)), publishConfig },
					base: 'a tarball belongs to no commit',
					typeScript,
					seconds
				};
				const api = await checkApi(subject, options, run);
				summary.api = api.comparison;
				return joinOutcomes(outcome, api);
			});
		})
	);
}
