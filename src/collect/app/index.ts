// Tries the release in a real app: on a server, in a production build and in a browser.
import { GateError } from '../../base/errors.ts';
import { progressOn } from '../../base/log.ts';
import { findBrowser } from '../../base/process/browser.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { firstLine } from '../../base/words.ts';
import { collected, failed, skipped } from '../collector.ts';
import type { BuiltCheckout, PackedPackage } from '../collector.ts';
import type { Gathered } from '../evidence.ts';
import { componentsOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import type { ServerThrow } from '../server/evidence.ts';
import { runServer, succeeded } from '../server/index.ts';
import type { ServerRun } from '../server/index.ts';
import { Probe } from '../server/probe.ts';
import type { SceneOutcome } from '../server/protocol.ts';
import { blameBrowser } from './browser/blame.ts';
import { askClient } from './client.ts';
import type { PageOutcome } from './client.ts';
import { examplesNotRun, mostExamples, notHydrated, summarise } from './coverage.ts';
import { withApp } from './make.ts';
import type { App } from './make.ts';
import { describeNesting, mayHaveNesting, nestingsIn } from './nesting.ts';
import { buildForProduction } from './production.ts';

export type AppEvidence = Required<Pick<Gathered, 'server' | 'app' | 'browser'>>;

/** Vite compiles each component three times, which takes minutes for an icon library. */
const mostComponents = 1000;

/** Finds the throws on import that Vite's server hides. */
type HiddenThrows = () => Promise<ServerThrow[]>;

/** The app's evidence, or why there is no app. */
export async function tryInApp(
	pkg: PackedPackage,
	checkout: BuiltCheckout,
	model: Model,
	hiddenThrows: HiddenThrows
): Promise<Result<AppEvidence>> {
	const { options } = checkout;
	if (options.app === 'off') return unavailable('`app` is `off`');
	const count = componentsOf(model).length;
	if (options.app === 'auto' && count > mostComponents)
		return unavailable(
			`the package has ${count} components, and past ${mostComponents} an app is made only with \`app: server\` or \`app: browser\``
		);
	return withApp(pkg, checkout, model, (app) => runApp(pkg, checkout, app, hiddenThrows));
}

async function runApp(
	pkg: PackedPackage,
	checkout: BuiltCheckout,
	app: App,
	hiddenThrows: HiddenThrows
): Promise<Result<AppEvidence>> {
	const { plan, frames } = app;
	const [server, production] = await Promise.allSettled([
		renderOnServer(checkout, app),
		buildForProduction(app, checkout)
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
	// The browser's run leaves a core free. Both have ended before either failure is thrown.
	const running = [hydrate(checkout, app, rendered), hiddenThrows()] as const;
	await Promise.allSettled(running);
	const [pages, hidden] = await Promise.all(running);
	const others = evidence.throws.filter(({ file }) => !hidden.some((each) => each.file === file));
	const hasInvalidHtml = (outcome: PageOutcome): boolean => mayHaveNesting(outcome, nestings, plan.release);
	const isRequired = checkout.options.app === 'browser';
	const summary = summarise(pkg, app, scenes, pages.value);
	return available({
		server: collected({ ...evidence, throws: [...hidden, ...others] }, gaps),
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
							...examplesNotRun(app, scenes, evidence),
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
	const started = new Set<string>();
	const probe = new Probe({
		dir: pkg.project.dir,
		root: pkg.root,
		env: pkg.project.env,
		seconds: options.timeout,
		app: app.plan,
		onScene: ({ file, isExample }) =>
			isExample &&
			progress(`${pkg.name}: on the server, example ${started.add(file).size} of ${examples.length}`)
	});
	const run: Probe['run'] = (request) =>
		app.tasks.run(
			'server',
			request,
			() => probe.run(request),
			({ value }) => value?.isComplete === true && value.scenes.every(({ hung }) => !hung)
		);
	try {
		return await runServer({ run }, app, { examples });
	} finally {
		await probe.close();
	}
}

async function hydrate(
	checkout: BuiltCheckout,
	app: App,
	scenes: SceneOutcome[]
): Promise<Result<PageOutcome[]>> {
	if (checkout.options.app === 'server') return unavailable('`app` is `server`');
	const browser = findBrowser();
	if (!browser) return unavailable('no Chrome or Chromium was found');
	return scenes.length > 0 ? askClient(app, 'hydrate', { browser, scenes }, checkout) : available([]);
}
