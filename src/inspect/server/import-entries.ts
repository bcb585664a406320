import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Analyser } from '../../analysis/analyser.ts';
import { groupBy, uniqueBy } from '../../core/lists.ts';
import { relativePath } from '../../core/paths.ts';
import { Lines, readText } from '../../core/text.ts';
import { firstLine, listSome, shorten } from '../../core/words.ts';
import type { Skip } from '../../findings/finding.ts';
import type { Entry } from '../../model/entries.ts';
import type { Model } from '../../model/model.ts';
import type { Edge } from '../../model/resolve.ts';
import { filesRunBy, isForBrowsers, obstaclesOf, serverEntries } from '../../model/server-entries.ts';
import type { ServerImport, ServerThrow } from '../../model/server-import.ts';
import { dependsOnSvelteVersion } from '../../rules/peer-range.ts';
import type { Probe } from './probe.ts';
import { needsBundler } from './protocol.ts';
import type { Thrown } from './protocol.ts';

interface Context {
	model: Model;
	dir: string;
	analyser: Analyser;
	dependencies: Edge[];
}

/** Imports every entry as a server would, and places each throw in a shipped file. */
export async function importOnServer(
	model: Model,
	packedDir: string,
	analyser: Analyser,
	probe: Probe
): Promise<ServerImport & { skipped: Skip[] }> {
	const dir = fs.realpathSync(packedDir);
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
		dependencies: dependencies.map(({ file, specifier }) => ({ specifier, importer: path.join(dir, file) }))
	};
	const outcomes = entries.length > 0 ? await probe(input, Object.fromEntries(compiled)) : [];

	const throws: ServerThrow[] = [];
	const failures = entries.flatMap((entry, index) =>
		outcomes[index]?.thrown ? [{ entry, thrown: outcomes[index].thrown }] : []
	);
	for (const group of groupBy(failures, ({ thrown }) => thrown.stack + thrown.message).values()) {
		const first = group.find(({ entry }) => entry.subpath === '.') ?? group[0]!;
		const result = await interpret(first.thrown, first.entry, { model, dir, analyser, dependencies });
		if (typeof result === 'string') for (const { entry } of group) reasons.set(entry, result);
		else throws.push({ ...result, subpath: first.entry.subpath });
	}

	const loaded = filesRunBy(
		model,
		entries.filter((_entry, index) => !outcomes[index]?.thrown).map(({ file }) => file)
	);
	const skipped = [...groupBy(reasons, ([, reason]) => reason)].map(([reason, group]) => ({
		check: `the server import of ${listSome(group.map(([{ subpath }]) => `"${subpath}"`))}`,
		reason
	}));
	return { throws, loaded, skipped };
}

/** The fault, or why the throw says nothing about the package. */
async function interpret(
	thrown: Thrown,
	entry: Entry,
	context: Context
): Promise<Omit<ServerThrow, 'subpath'> | string> {
	const { model, dependencies } = context;
	const message = firstLine(thrown.message);
	if (thrown.code === needsBundler) return `it needs a bundler for ${message}`;
	const said = `${thrown.name}: ${message}`;

	const dependency = dependencies[thrown.dependency ?? -1];
	if (dependency) {
		const needsBrowser =
			thrown.name === 'ReferenceError' &&
			/^(window|document|self|navigator|localStorage|\w*Element) is not defined/.test(message);
		return needsBrowser
			? { file: dependency.file, offset: dependency.offset, said, dependency: dependency.specifier }
			: `Node cannot load ${dependency.specifier} as it is (${shorten(said, 200)})`;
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
		if (dependsOnSvelteVersion(edge.specifier, missing.name))
			return `the installed Svelte has no \`${missing.name}\``;

		return {
			file: edge.file,
			offset: edge.names.find((imported) => imported.name === missing.name)!.offset,
			said,
			missing
		};
	}
	if (thrown.code?.startsWith('ERR_') && !ownFrame(thrown, context))
		return `Node cannot load it as it is: ${message}`;
	return { file: entry.file, ...(await placeOf(thrown, context)), said };
}

function ownFrame(
	{ stack }: Thrown,
	{ model, dir }: Context
): { file: string; line: number; column: number } | undefined {
	return [...stack.matchAll(/^\s+at (?:async |.*? \()?(file:\/\/.+?|(?:\/|[A-Z]:\\).+?):(\d+):(\d+)\)?$/gm)]
		.map(([, place, line, column]) => ({
			file: relativePath(dir, place!.startsWith('file:') ? fileURLToPath(place!) : place!),
			line: Number(line),
			column: Number(column)
		}))
		.find(({ file }) => model.facts.has(file));
}

async function placeOf(
	thrown: Thrown,
	context: Context
): Promise<{ file: string; offset?: number } | undefined> {
	const frame = ownFrame(thrown, context);
	if (!frame) return undefined;
	const { model, dir, analyser } = context;
	const { file, line, column } = frame;
	const text = readText(path.join(dir, file));
	if (!model.facts.get(file)!.serverCode) return { file, offset: new Lines(text).offsetAt(frame) };

	const [options] = await analyser.compileOptions([path.join(dir, file)]);
	const job = { file, text, options: options! };
	const offset = await analyser.ask(
		'traceServerCode',
		{ toolchain: analyser.toolchain, job, line, column },
		`compiling ${file}`
	);
	return { file, offset: offset ?? undefined };
}
