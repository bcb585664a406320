// Tries the release in a real app: on a server, in a production build and in a browser.
import path from 'node:path';
import { withScratchFolder } from '../../base/cleanup.ts';
import { GateError } from '../../base/errors.ts';
import { kindOf } from '../../base/file-kinds.ts';
import { groupBy, unique } from '../../base/lists.ts';
import { progressOn } from '../../base/log.ts';
import { writeFile } from '../../base/paths.ts';
import { findBrowser } from '../../base/process/browser.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { firstLine, listSome, plural } from '../../base/words.ts';
import { collected, failed, skipped } from '../collector.ts';
import type { BuiltCheckout, PackedPackage, Skip } from '../collector.ts';
import type { Gathered } from '../evidence.ts';
import { componentsOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { readmeExamples } from '../readme/index.ts';
import { Frames } from '../server/frames.ts';
import { componentsRun, runServer, succeeded } from '../server/index.ts';
import type { ServerRun } from '../server/index.ts';
import { Probe } from '../server/probe.ts';
import { viteFailure } from '../server/protocol.ts';
import type { Scene, SceneOutcome } from '../server/protocol.ts';
import type { SceneContext } from '../server/scenes.ts';
import { blameBrowser } from './browser/blame.ts';
import { askClient } from './client.ts';
import type { PageOutcome } from './client.ts';
import type { AppSummary } from './evidence.ts';
import { findExamples } from './examples.ts';
import { findVite, installApp, linkedDependencies } from './install.ts';
import { describeNesting, mayHaveNesting, nestingsIn } from './nesting.ts';
import type { AppPlan } from './plan.ts';
import { buildForProduction } from './production.ts';

export type AppEvidence = Required<Pick<Gathered, 'server' | 'app' | 'browser'>>;

const mostExamples = 500;
/** Vite compiles each component three times, which takes minutes for an icon library. */
const mostComponents = 1000;

/** The app's evidence, or why there is no app. */
export async function tryInApp(
	pkg: PackedPackage,
	checkout: BuiltCheckout,
	model: Model
): Promise<Result<AppEvidence>> {
	const { options } = checkout;
	if (options.app === 'off') return unavailable('`app` is `off`');
	const count = componentsOf(model).length;
	if (options.app === 'auto' && count > mostComponents)
		return unavailable(
			`the package has ${count} components, and past ${mostComponents} an app is made only with \`app: server\` or \`app: browser\``
		);
	const tools = await findVite(checkout.pkg.project);
	if (!tools.ok) return tools;
	return withScratchFolder(async (scratch) =>
		runApp(pkg, checkout, await makeApp(pkg, checkout, model, scratch, tools.value))
	);
}

interface App extends SceneContext {
	plan: AppPlan;
	examples: Scene[];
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
	await installApp(pkg, project, plan);

	const exampleNames = new Map(examples.map(({ file }) => [file, pathOf(file)]));
	const fromReadme = (await readmeExamples(pkg)).map(({ readme, code }, index): Scene => {
		const file = path.join(dir, `readme/Example${index + 1}.svelte`);
		writeFile(file, code);
		exampleNames.set(file, pathOf(readme));
		return { file, layouts: [], isExample: true };
	});
	return {
		plan,
		analyser,
		exampleNames,
		examples: [...fromReadme, ...examples],
		frames: new Frames(model, release, analyser, plan)
	};
}

async function runApp(pkg: PackedPackage, checkout: BuiltCheckout, app: App): Promise<Result<AppEvidence>> {
	const { plan, frames } = app;
	const [server, production] = await Promise.allSettled([
		renderOnServer(checkout, app),
		buildForProduction(frames, checkout)
	]);
	if (server.status === 'rejected') throw server.reason;
	if (!server.value.ok)
		return unavailable(`Vite did not start: ${firstLine(frames.withoutScratchPaths(server.value.reason))}`);
	const { evidence, gaps, scenes } = server.value.value;

	// A component that an example has shown is not hydrated with no props too.
	const shown = new Set(
		scenes.filter((each) => each.scene.isExample && succeeded(each)).flatMap(({ ran }) => ran)
	);
	const rendered = scenes.filter((each) => succeeded(each) && !shown.has(each.scene.file));
	const nestings = nestingsIn(scenes.filter(succeeded), app);
	const pages = await hydrate(checkout, plan, rendered);
	const hasInvalidHtml = (outcome: PageOutcome): boolean => mayHaveNesting(outcome, nestings, plan.release);
	const isRequired = checkout.options.app === 'browser';
	const summary = summarise(pkg, app, scenes, pages.value);
	return available({
		server: collected(evidence, gaps),
		app:
			production.status === 'rejected'
				? failed(production.reason)
				: collected(
						{
							summary,
							buildErrors: production.value.errors,
							nestings: nestings.filter(({ isOwn }) => isOwn).map((each) => describeNesting(each, app))
						},
						[
							...production.value.gaps,
							...examplesNotRun(app, scenes),
							...notHydrated(app, rendered, pages.value)
						]
					),
		browser: pages.ok
			? collected(await blameBrowser(pages.value, hasInvalidHtml, app))
			: isRequired
				? failed(new GateError(`\`app\` is \`browser\`, but ${pages.reason}.`))
				: skipped('the app in a browser', frames.withoutScratchPaths(pages.reason))
	});
}

async function renderOnServer({ pkg, options, log }: BuiltCheckout, app: App): Promise<Result<ServerRun>> {
	const examples = app.examples.slice(0, mostExamples);
	const progress = progressOn(log);
	let count = 0;
	const probe = new Probe({
		dir: pkg.project.dir,
		root: pkg.root,
		env: pkg.project.env,
		seconds: options.timeout,
		likely: [],
		app: app.plan,
		onScene: ({ isExample }) =>
			isExample && progress(`${pkg.name}: on the server, example ${++count} of ${examples.length}`)
	});
	try {
		return await runServer(probe, app, examples);
	} finally {
		await probe.close();
	}
}

async function hydrate(
	checkout: BuiltCheckout,
	plan: AppPlan,
	scenes: SceneOutcome[]
): Promise<Result<PageOutcome[]>> {
	if (checkout.options.app === 'server') return unavailable('`app` is `server`');
	const browser = findBrowser();
	if (!browser) return unavailable('no Chrome or Chromium was found');
	return scenes.length > 0
		? askClient({ plan, task: 'hydrate', input: { browser, scenes } }, checkout)
		: available([]);
}

function summarise(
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

function examplesNotRun({ examples, exampleNames, frames }: App, scenes: SceneOutcome[]): Skip[] {
	const lastAttempts = new Map(scenes.map((each) => [each.scene.file, each]));
	const reasonOf = ({ file }: Scene, index: number): string | undefined => {
		const outcome = lastAttempts.get(file);
		if (index >= mostExamples) return `at most ${mostExamples} are run, and \`examples\` chooses which`;
		if (!outcome?.thrown) return outcome && !outcome.hung ? undefined : 'did not finish';
		const { code, stack } = outcome.thrown;
		if (code === viteFailure || code === 'ERR_MODULE_NOT_FOUND')
			return 'did not compile, or imported what is not installed';
		return frames.blamed(stack)
			? "threw in the package, which is a finding unless props, a context or data were absent"
			: 'threw outside the package';
	};
	const reasons = examples.flatMap((example, index) =>
		[reasonOf(example, index) ?? []].flat().map((reason) => ({ example, reason }))
	);
	return [...groupBy(reasons, ({ reason }) => reason)].map(([reason, group]) => ({
		check: plural(group.length, 'example'),
		reason: `${reason}: ${listSome(unique(group.map(({ example }) => exampleNames.get(example.file)!)), 5)}`
	}));
}

function notHydrated({ exampleNames }: App, rendered: SceneOutcome[], pages?: PageOutcome[]): Skip[] {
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
