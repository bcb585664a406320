// Plans the app, and installs it with its examples.
import path from 'node:path';
import { inTemporaryFolder, withScratchFolder } from '../../base/cleanup.ts';
import { kindOf } from '../../base/file-kinds.ts';
import { tryLinkFolder, writeFile } from '../../base/paths.ts';
import type { Result } from '../../base/result.ts';
import type { BuiltCheckout, PackedPackage } from '../collector.ts';
import { componentsOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { readmeExamples } from '../readme/index.ts';
import { Frames } from '../server/frames.ts';
import type { Scene } from '../server/protocol.ts';
import type { SceneContext } from '../server/scenes.ts';
import { findExamples } from './examples.ts';
import { findVite, installApp, linkedDependencies } from './install.ts';
import type { AppPlan } from './plan.ts';
import { Tasks, sharedKey } from './reuse/tasks.ts';

export interface App extends SceneContext {
	plan: AppPlan;
	examples: Scene[];
	tasks: Tasks;
}

/** Makes an app in a scratch folder for the time of `use`, or says why there can be none. */
export async function withApp<Value>(
	pkg: PackedPackage,
	checkout: BuiltCheckout,
	model: Model,
	use: (app: App) => Promise<Result<Value>>
): Promise<Result<Value>> {
	const tools = await findVite(checkout.pkg.project);
	if (!tools.ok) return tools;
	return withScratchFolder(async (scratch) => {
		// The app is made of links to the project's install.
		const link = inTemporaryFolder(() =>
			tryLinkFolder(path.dirname(tools.value.vite), path.join(scratch, 'link'))
		);
		return link.ok ? use(await makeApp(pkg, checkout, model, scratch, tools.value)) : link;
	});
}

async function makeApp(
	pkg: PackedPackage,
	checkout: BuiltCheckout,
	model: Model,
	scratch: string,
	tools: Pick<AppPlan, 'vite' | 'plugin'>
): Promise<App> {
	const { publication, packed, layout, analyser, pathOf } = pkg;
	const { project } = checkout.pkg;
	const name = publication.manifest.name ?? 'library';
	const [dir, release] = [path.join(scratch, 'app'), path.join(scratch, 'release/node_modules', name)];
	const installedFiles = Object.fromEntries(
		packed
			.filter((file) => model.reached.has(file) || layout.pairs.length > 0)
			.filter((file) => kindOf(file) !== 'declaration')
			.flatMap((file) => {
				const shipped = path.join(publication.dir, file);
				return [shipped, layout.sourceOf(shipped)].map((each) => [each, path.join(release, file)]);
			})
	) as Record<string, string>;
	const { examples, sites } = await findExamples(pkg, checkout, { name, installedFiles, ...tools });
	const [someComponent] = componentsOf(model);
	const [compileOptions] = someComponent
		? await analyser.compileOptions([path.join(publication.dir, someComponent)])
		: [];
	const plan: AppPlan = {
		...tools,
		dir,
		name,
		release,
		sites,
		installedFiles,
		importer: path.join(dir, 'index.js'),
		layoutsComponent: path.join(dir, 'Layouts.svelte'),
		hasComponents: [...model.facts.values()].some(
			({ kind }) => kind === 'component' || kind === 'runes-module'
		),
		dependencies: linkedDependencies(pkg, project),
		svelteMajor: Number.parseInt(analyser.toolchain.svelte!),
		isAsync: Boolean((compileOptions?.experimental as { async?: boolean } | undefined)?.async)
	};
	const linked = await installApp(pkg, project, plan);

	const exampleNames = new Map(examples.map(({ file }) => [file, pathOf(file)]));
	const blocks = await readmeExamples(pkg);
	const fromReadme = blocks.map(({ readme, code }, index): Scene => {
		const file = path.join(dir, `readme/Example${index + 1}.svelte`);
		writeFile(file, code);
		exampleNames.set(file, pathOf(readme));
		return { file, layouts: [], isExample: true };
	});
	const hasExamples = blocks.length + examples.length > 0;
	const key = await sharedKey(pkg, checkout, plan, {
		linked,
		examples: hasExamples ? blocks.map(({ code }) => code) : undefined
	});
	return {
		plan,
		tasks: new Tasks(pkg, checkout, plan, key),
		analyser,
		exampleNames,
		examples: [...fromReadme, ...examples],
		frames: new Frames(model, release, analyser, plan)
	};
}
