// The files that a build is known to have read. Git may ignore them, or they may lie outside the repository.
import path from 'node:path';
import { digest } from '../base/hash.ts';
import { remember, unique } from '../base/lists.ts';
import { contains, relativePath } from '../base/paths.ts';
import { contentStampOf } from '../base/stamp.ts';
import { firstLine } from '../base/words.ts';
import type { Analyser } from '../collect/files/analyser.ts';
import { configFilesOf } from '../project/config-files.ts';
import type { Layout } from '../project/plan/layout.ts';
import type { GatedPackage, PlannedPackage } from '../project/plan/planned-package.ts';
import type { PreviousBuild, Preprocessed } from './incremental/previous-build.ts';

/** The lockfile stands for installed packages, and Kit generates its folder from the other inputs. */
const coveredElsewhere = /(^|\/)(node_modules\/(?!\.)|\.svelte-kit\/|\.DS_Store$)/;

/** Asks the preprocessors about each component, unless it, its dependencies and the configs are as they were `earlier`. */
export async function preprocessorInputs(
	{ project: { dir }, plan, pathOf }: PlannedPackage,
	layout: Layout,
	analyser: Analyser,
	earlier: Preprocessed = {}
): Promise<{ preprocessed: Preprocessed; failure?: string }> {
	const preprocessed: Preprocessed = {};
	if (plan.steps.length === 0) return { preprocessed };
	const stamps = new Map<string, string>();
	const stamp = (file: string): string =>
		remember(stamps, file, () => contentStampOf(path.resolve(dir, file)));
	const configs = digest(configFilesOf(dir).map(stamp));
	const keyOf = (file: string, dependencies: string[]): string =>
		digest([configs, stamp(file), dependencies.map(stamp)]);

	const unknown: string[] = [];
	for (const { source } of layout.sources().filter(({ shipped }) => shipped.endsWith('.svelte'))) {
		const file = relativePath(dir, source);
		const known = earlier[file];
		if (known && known.key === keyOf(file, known.dependencies)) preprocessed[file] = known;
		else unknown.push(file);
	}
	const answers = await analyser.ask(
		'preprocessorDependencies',
		{ toolchain: analyser.toolchain, sources: unknown.map((file) => path.resolve(dir, file)) },
		'asking the preprocessors which files they read'
	);
	let failure: string | undefined;
	unknown.forEach((file, index) => {
		const answer = answers[index]!;
		if (!answer.ok) {
			failure ??= `a preprocessor failed on ${pathOf(file)} outside the build: ${firstLine(answer.reason)}`;
			return;
		}
		const dependencies = answer.value.map((each) => relativePath(dir, each));
		preprocessed[file] = { key: keyOf(file, dependencies), dependencies };
	});
	return { preprocessed, failure };
}

/** The sources, the configs, and what the preprocessors and TypeScript read, less the outputs of the `built` packages. Paths are from the root. */
export async function filesRead(
	pkg: GatedPackage,
	built: PlannedPackage[],
	layout: Layout,
	{ preprocessed = {}, emitRecord }: PreviousBuild
): Promise<string[]> {
	const outputs = await Promise.all(
		built.map(async ({ outputs, project }) =>
			(await outputs.generated()).map((folder) => path.join(project.dir, folder))
		)
	);
	const files = [
		...layout.sources().map(({ source }) => source),
		...configFilesOf(pkg.project.dir),
		...Object.values(preprocessed).flatMap(({ dependencies }) => dependencies),
		...Object.keys(emitRecord?.read ?? {})
	];
	return unique(files.map(pkg.pathOf)).filter(
		(file) =>
			!coveredElsewhere.test(file) &&
			!outputs.flat().some((folder) => contains(folder, path.resolve(pkg.root, file)))
	);
}
