// Runs the package's code: in a real app where one can be made, and otherwise with the built-in loader.
import fs from 'node:fs';
import path from 'node:path';
import { GateError } from '../base/errors.ts';
import { relativePath } from '../base/paths.ts';
import { listSome, plural } from '../base/words.ts';
import { tryInApp } from './app/index.ts';
import { collected, failed, skipped } from './collector.ts';
import type { Collected, PackedPackage } from './collector.ts';
import type { Gathered } from './evidence.ts';
import type { Model } from './files/model.ts';
import { hasImportCycle } from './files/server-entries.ts';
import type { ServerImport, ServerThrow } from './server/evidence.ts';
import { Frames } from './server/frames.ts';
import { runServer, succeeded } from './server/index.ts';
import type { Probe } from './server/probe.ts';

export async function collectRuntime(pkg: PackedPackage, model: Model): Promise<Gathered> {
	const { checkout, probe, analyser } = pkg;
	if (!checkout || !probe)
		return {
			server: skipped(
				"the server import, the app and the dependencies' peer ranges",
				"a tarball's code is never installed or run"
			)
		};
	const withoutApp = (reason: string): Collected<never> =>
		checkout.options.app === 'server' || checkout.options.app === 'browser'
			? failed(new GateError(`\`app\` is \`${checkout.options.app}\`, but no app could be made: ${reason}.`))
			: skipped('the real app and the examples', `${reason}, so the built-in loader was used`);
	if (!analyser.toolchain.svelte) {
		const app = withoutApp('Svelte is not installed');
		return {
			server: skipped(
				"the project's compiler, the server import and the app",
				'Svelte is not installed, so the bundled compiler was used'
			),
			...(app.status === 'failed' && { app })
		};
	}

	const inApp = await tryInApp(pkg, checkout, model, () => earlyReads(pkg, probe, model));
	return inApp.ok
		? inApp.value
		: { server: await withBuiltInLoader(pkg, probe, model), app: withoutApp(inApp.reason) };
}

/** Where a module reads an import before it is set, Vite's development server gives `undefined`, and a production server throws. */
async function earlyReads(pkg: PackedPackage, probe: Probe, model: Model): Promise<ServerThrow[]> {
	if (!hasImportCycle(model)) return [];
	const { throws = [] } = (await withBuiltInLoader(pkg, probe, model, true)).evidence ?? {};
	return throws.filter(({ kind }) => kind === 'not-initialized');
}

async function withBuiltInLoader(
	{ publication, analyser }: PackedPackage,
	probe: Probe,
	model: Model,
	importOnly = false
): Promise<Collected<ServerImport>> {
	const frames = new Frames(model, fs.realpathSync(publication.dir), analyser);
	const { evidence, gaps, scenes } = (
		await runServer(probe, { frames, analyser, exampleNames: new Map() }, { importOnly })
	).value!;
	const reported = new Set([
		...evidence.renderThrows.map(({ component }) => component),
		...evidence.wrappedDefaults.map(({ file }) => file)
	]);
	const names = scenes
		.filter((each) => !succeeded(each) && !reported.has(relativePath(frames.dir, each.scene.file)))
		.map(({ scene }) => path.basename(scene.file));
	const notRendered = {
		check: `the server render of ${names.length} of ${plural(scenes.length, 'component')}`,
		reason: `not rendered without props or context: ${listSome(names)}`
	};
	return collected(evidence, names.length > 0 ? [...gaps, notRendered] : gaps);
}
