import fs from 'node:fs';
import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { groupBy, uniqueBy } from '../../base/lists.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { firstLine, listSome, shorten } from '../../base/words.ts';
import { collected, skipped } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import type { Entry } from '../files/entries.ts';
import type { Model } from '../files/model.ts';
import type { Edge } from '../files/resolve.ts';
import { filesRunBy, isForBrowsers, obstaclesOf, serverEntries } from '../files/server-entries.ts';
import { isVersionedValue } from '../frameworks/tables.ts';
import type { ServerImport, ServerThrow } from './evidence.ts';
import { ownFrames, placeOf } from './frames.ts';
import type { Package } from './frames.ts';
import { needsBundler } from './protocol.ts';
import type { Thrown } from './protocol.ts';
import { interpretRenders } from './render-errors.ts';

interface Context extends Package {
	dependencies: Edge[];
}

/** Imports every entry and renders its components as a server would, and places each throw in a shipped file. */
export async function collectServer(
	{ publication, analyser, probe }: PackedPackage,
	model: Model
): Promise<Collected<ServerImport>> {
	if (!probe)
		return skipped(
			"the server import and the dependencies' peer ranges",
			"a tarball's code is never installed or run"
		);
	if (!analyser.toolchain.svelte)
		return skipped(
			"the project's compiler and the server import",
			'Svelte is not installed, so the bundled compiler was used'
		);
	const dir = fs.realpathSync(publication.dir);
	const obstacles = obstaclesOf(model);
	const reasons = new Map<Entry, string>();
	const entries = serverEntries(model).filter((entry) => {
		const reason = isForBrowsers(entry) ? 'its name says that it is for browsers' : obstacles.get(entry.file);
		if (reason) reasons.set(entry, reason);
		return !reason;
	});

	const running = filesRunBy(
		model,
		entries.map(({ file }) => file)
	);
	const dependencies = uniqueBy(
		model.edges.filter(
			({ file, kind, resolution }) => running.has(file) && kind === 'static' && resolution.kind === 'package'
		),
		({ specifier }) => specifier
	);
	const compiled = [...model.facts].flatMap(([file, { serverCode }]): [string, string][] =>
		serverCode ? [[path.join(dir, file), serverCode]] : []
	);
	const input = {
		entries: entries.map(({ file }) => path.join(dir, file)),
		components: [...running]
			.filter((file) => kindOf(file) === 'component')
			.map((file) => path.join(dir, file)),
		dependencies: dependencies.map(({ file, specifier }) => ({ specifier, importer: path.join(dir, file) }))
	};
	const { imports: outcomes, renders } =
		entries.length > 0 ? await probe.run(input, Object.fromEntries(compiled)) : { imports: [], renders: [] };

	const throws: ServerThrow[] = [];
	const failures = entries.flatMap((entry, index) =>
		outcomes[index]?.thrown ? [{ entry, thrown: outcomes[index].thrown }] : []
	);
	for (const group of groupBy(failures, ({ thrown }) => thrown.stack + thrown.message).values()) {
		const first = group.find(({ entry }) => entry.subpath === '.') ?? group[0]!;
		const result = await interpret(first.thrown, first.entry, { model, dir, analyser, dependencies });
		if (result.ok) throws.push(result.value);
		else for (const { entry } of group) reasons.set(entry, result.reason);
	}

	const loaded = filesRunBy(
		model,
		entries.filter((_entry, index) => !outcomes[index]?.thrown).map(({ file }) => file)
	);
	const notImported = [...groupBy(reasons, ([, reason]) => reason)].map(([reason, group]) => ({
		check: `the server import of ${listSome(group.map(([{ subpath }]) => `"${subpath}"`))}`,
		reason
	}));
	const { skipped: notRendered, ...rendered } = await interpretRenders(renders, { model, dir, analyser });
	return collected({ ...rendered, throws, loaded }, [...notImported, ...notRendered]);
}

/** Reads V8's message, so that no rule has to. */
function classify({ name, message }: Thrown): Pick<ServerThrow, 'kind' | 'name'> {
	const line = firstLine(message);
	const notDefined = /(\S*) is not defined$/.exec(line)?.[1];
	if (notDefined !== undefined) return { kind: 'not-defined', name: notDefined };
	const notInitialized = /^Cannot access '(.+)' before initialization/.exec(line)?.[1];
	if (notInitialized && name === 'ReferenceError') return { kind: 'not-initialized', name: notInitialized };
	return { kind: /of undefined|is not a function$/.test(line) ? 'missing-member' : 'other', name };
}

/** The throw at its place in the package, or why it is not the package's error. */
async function interpret(thrown: Thrown, entry: Entry, context: Context): Promise<Result<ServerThrow>> {
	const { model, dependencies } = context;
	const message = firstLine(thrown.message);
	if (thrown.code === needsBundler) return unavailable(`it needs a bundler for ${message}`);
	const error = { ...classify(thrown), text: `${thrown.name}: ${message}`, subpath: entry.subpath };

	const dependency = dependencies[thrown.dependency ?? -1];
	if (dependency) {
		const needsBrowser =
			thrown.name === 'ReferenceError' &&
			/^(window|document|self|navigator|localStorage|\w*Element) is not defined/.test(message);
		return needsBrowser
			? available({
					...error,
					file: dependency.file,
					offset: dependency.offset,
					dependency: dependency.specifier
				})
			: unavailable(`Node cannot load ${dependency.specifier} as it is (${shorten(error.text, 200)})`);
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
	const [frame] = ownFrames(thrown.stack, context);
	if (thrown.code?.startsWith('ERR_') && !frame)
		return unavailable(`Node cannot load it as it is: ${message}`);
	return available({ ...error, file: entry.file, ...(frame && (await placeOf(frame, context))) });
}
