// Imports every entry and renders components and examples as a server would, and places each throw in a shipped file.
import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { groupBy, uniqueBy } from '../../base/lists.ts';
import { relativePath } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { browserGlobals } from '../../base/syntax/global-names.ts';
import { listSome } from '../../base/words.ts';
import type { Skip } from '../collector.ts';
import { rootFirst } from '../files/entries.ts';
import type { Entry } from '../files/entries.ts';
import type { Model } from '../files/model.ts';
import type { Edge } from '../files/resolve.ts';
import { filesRunBy, isForBrowsers, serverEntries, whyNotImportable } from '../files/server-entries.ts';
import { isVersionedValue } from '../frameworks/tables.ts';
import type { ServerImport, ServerThrow } from './evidence.ts';
import type { Frames } from './frames.ts';
import type { Probe, ProbeResult } from './probe.ts';
import { needsBundler, viteFailure } from './protocol.ts';
import type { ImportOutcome, Scene, SceneOutcome } from './protocol.ts';
import { lacksContext, packageThrows, wrappedDefaultIn } from './scenes.ts';
import type { SceneContext } from './scenes.ts';

export interface ServerRun {
	evidence: ServerImport;
	gaps: Skip[];
	scenes: SceneOutcome[];
}

/** There is no run if Vite does not start. */
export async function runServer(
	probe: Pick<Probe, 'run'>,
	context: SceneContext,
	{ examples = [], importOnly = false }: { examples?: Scene[]; importOnly?: boolean }
): Promise<Result<ServerRun>> {
	const { frames } = context;
	const { model, dir, app } = frames;
	const unimportable = whyNotImportable(model, app ? 'vite' : 'node');
	const reasons = new Map<Entry, string>();
	const entries = serverEntries(model).filter((entry) => {
		const reason = isForBrowsers(entry)
			? 'its name says that it is for browsers'
			: unimportable.get(entry.file);
		if (reason) reasons.set(entry, reason);
		return !reason;
	});
	const filesOf = (some: Entry[]): Set<string> =>
		filesRunBy(
			model,
			some.map(({ file }) => file)
		);
	const dependencies = uniqueBy(dependenciesOf(model, filesOf(entries)), ({ specifier }) => specifier);
	const indexes = new Map(dependencies.map(({ specifier }, index) => [specifier, index]));
	const request = {
		// The root first, so that a module which several entries import is blamed on the one that every app uses.
		entries: entries.toSorted(rootFirst).map((entry) => {
			const [file, running] = [path.join(dir, entry.file), filesOf([entry])];
			return {
				file,
				...(app
					? { specifier: app.name + entry.subpath.slice(1), importer: app.importer }
					: { specifier: `./${encodeURIComponent(path.basename(file))}`, importer: file }),
				components: [...(importOnly ? [] : running)]
					.filter((each) => kindOf(each) === 'component')
					.map((each) => path.join(dir, each)),
				uses: [...new Set(dependenciesOf(model, running).map(({ specifier }) => indexes.get(specifier)!))]
			};
		}),
		dependencies: dependencies.map(({ file, specifier }) => ({ specifier, importer: path.join(dir, file) })),
		examples
	};
	const compiled = [...model.facts].flatMap(([file, { serverCode }]): [string, string][] =>
		serverCode && !app ? [[path.join(dir, file), serverCode]] : []
	);
	const result =
		entries.length + examples.length > 0
			? await probe.run(request, Object.fromEntries(compiled))
			: available<ProbeResult>({ imports: {}, scenes: [], isComplete: true });
	if (!result.ok) return result;
	const { imports, isComplete } = result.value;

	const outcomeOf = ({ file }: Entry): ImportOutcome | undefined => imports[path.join(dir, file)];
	const throws: ServerThrow[] = [];
	const failed = entries.filter((entry) => outcomeOf(entry)?.thrown).sort(rootFirst);
	const causeOf = (entry: Entry): string =>
		outcomeOf(entry)!.thrown!.stack + outcomeOf(entry)!.thrown!.message;
	for (const group of groupBy(failed, causeOf).values()) {
		const blamed = await blame(outcomeOf(group[0]!)!, group[0]!, dependencies, frames);
		if (blamed.ok) throws.push(blamed.value);
		else for (const entry of group) reasons.set(entry, blamed.reason);
	}
	for (const entry of entries.filter((each) => !outcomeOf(each))) reasons.set(entry, unfinished);

	const { scenes } = result.value;
	// The entries' imports have been judged above, and an example may also import what is meant for browsers alone.
	const forServers = filesOf(entries);
	const thrown = scenes.filter((each) => each.thrown && !each.isImport);
	const wrapped = new Set(Object.values(imports).flatMap((each) => each.wrapped ?? []));
	const byWrapped = new Map(thrown.map((each) => [each, wrappedDefaultIn(each, wrapped, frames)]));
	const renderThrows = await packageThrows(
		thrown.filter((each) => !byWrapped.get(each)),
		context
	);
	const forBrowsers = filesOf(serverEntries(model).filter(isForBrowsers));
	const evidence = {
		throws: uniqueBy(throws, ({ file, offset, text }) => JSON.stringify([file, offset, text])),
		renderThrows: renderThrows.filter(({ file }) => !forBrowsers.has(file) || forServers.has(file)),
		wrappedDefaults: [...byWrapped.values()].flatMap((each) => each ?? []),
		loaded: filesOf(entries.filter((entry) => outcomeOf(entry) && !outcomeOf(entry)!.thrown)),
		rendered: componentsRun(scenes, dir),
		lacksContext: new Map(
			thrown
				.filter(({ scene }) => !scene.isExample)
				.map((each) => [relativePath(dir, each.scene.file), lacksContext(each, frames)])
		)
	};
	const gaps = [...groupBy(reasons, ([, reason]) => reason)].map(([reason, group]) => ({
		check: `the server import of ${listSome(group.map(([{ subpath }]) => `"${subpath}"`))}`,
		reason
	}));
	if (!isComplete) gaps.push({ check: 'the remaining server renders', reason: unfinished });
	return available({ evidence, gaps, scenes });
}

const unfinished = 'too many renders hung or ended the process, or the time ran out';

const dependenciesOf = ({ edgesFrom }: Model, files: Set<string>): Edge[] =>
	[...files]
		.flatMap((file) => edgesFrom.get(file) ?? [])
		.filter(({ kind, resolution }) => kind === 'static' && resolution.kind === 'package');

export const succeeded = ({ thrown, hung }: SceneOutcome): boolean => !thrown && !hung;

/** The shipped components that were set up in a scene that did not throw. */
export function componentsRun(outcomes: SceneOutcome[], dir: string): Set<string> {
	const files = outcomes
		.filter(succeeded)
		.flatMap(({ scene, ran }) => (scene.isExample ? ran : [scene.file, ...ran]));
	return new Set([...new Set(files)].map((file) => relativePath(dir, file)));
}

/** The throw at its place in the package, or why it is not the package's error. */
async function blame(
	outcome: ImportOutcome,
	entry: Entry,
	dependencies: Edge[],
	frames: Frames
): Promise<Result<ServerThrow>> {
	const { model, app } = frames;
	const thrown = outcome.thrown!;
	const error = { ...frames.classify(thrown), subpath: entry.subpath };
	if (thrown.code === needsBundler) return unavailable(`it needs a bundler for ${thrown.message}`);
	const lacksGlobal = error.kind === 'not-defined' && browserGlobals.has(error.name);
	if (outcome.absent.length > 0 && !lacksGlobal)
		return unavailable(`it needs the network or a running app (${error.text})`);

	const dependency = dependencies[thrown.dependency ?? -1];
	if (dependency) {
		const { file, offset, specifier, resolution } = dependency;
		// Only Vite knows whether it would leave a dependency to Node.
		const isInApp = resolution.kind === 'package' && app?.dependencies.includes(resolution.name);
		if (lacksGlobal || isInApp) return available({ ...error, file, offset, dependency: specifier });
		return unavailable(
			app
				? `${specifier} is not a declared dependency, or is not installed`
				: `Node cannot load ${specifier} as it is (${error.text})`
		);
	}

	const { missing } = thrown;
	const running = filesRunBy(model, [entry.file]);
	const edge = model.edges.find(
		(each) =>
			each.specifier === missing?.specifier &&
			running.has(each.file) &&
			each.names.some((imported) => imported.name === missing.name)
	);
	if (edge && missing) {
		if (isVersionedValue(edge.specifier, missing.name))
			return unavailable(`the installed Svelte has no \`${missing.name}\``);
		const { offset } = edge.names.find((imported) => imported.name === missing.name)!;
		return available({ ...error, file: edge.file, offset, missing });
	}
	const frame = frames.blamed(thrown.stack);
	if (thrown.code === viteFailure || (thrown.code?.startsWith('ERR_') && !frame))
		return unavailable(`${app ? 'Vite' : 'Node'} cannot load it as it is (${error.text})`);
	if (frame && error.kind !== 'not-defined' && frames.readsEnvironment(frame.file))
		return unavailable(`it needs the app's environment variables (${error.text})`);
	return available({ ...error, file: entry.file, ...(frame && (await frames.placeOf(frame))) });
}
