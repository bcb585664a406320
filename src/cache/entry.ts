import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { GateError, messageOf } from '../base/errors.ts';
import { digest, sha256 } from '../base/hash.ts';
import { isRecord } from '../base/json.ts';
import {
	isFile,
	isUnder,
	listTree,
	normalise,
	remove,
	statOf,
	writeFailure,
	writeFile
} from '../base/paths.ts';
import { readText } from '../base/text.ts';
import type { PreviousBuild } from '../build/incremental/previous-build.ts';
import type { Release } from '../collect/api/release.ts';
import type { FileFacts } from '../collect/files/facts.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import type { TarballContents } from '../project/packing/contents.ts';
import { severities } from '../rules/rule.ts';

/** An entry of any other format is a miss. */
export const formatVersion = 1;

const insidePath = v.pipe(
	v.string(),
	v.check(
		(file) =>
			file === normalise(file) &&
			file !== '.' &&
			isUnder(file, '.') &&
			!/^[a-z]:|\0|(^|\/)\.git(\/|$)/i.test(file)
	)
);

const editSchema = v.object({
	file: v.string(),
	line: v.number(),
	column: v.number(),
	endLine: v.number(),
	endColumn: v.number(),
	text: v.string()
});

const sizeEntries = { js: v.number(), css: v.number() };

const sizesSchema = v.object({
	whole: v.object(sizeEntries),
	total: v.number(),
	isSample: v.optional(v.boolean()),
	exports: v.array(
		v.object({
			...sizeEntries,
			name: v.string(),
			entry: v.string(),
			file: v.string(),
			parts: v.array(v.object({ name: v.string(), bytes: v.number() }))
		})
	)
});

const recordSchema = v.object({
	format: v.literal(formatVersion),
	commit: v.string(),
	inputs: v.optional(v.string()),
	config: v.string(),
	/** Hashes of what went into `config`, by name, to say which of them changed. */
	parts: v.record(v.string(), v.string()),
	/** The packages that were imported, and a hash of what the lockfile says about them and the declared ones. */
	locked: v.optional(v.object({ imported: v.array(v.string()), hash: v.string() })),
	/** The output folders, relative to the package. */
	roots: v.array(insidePath),
	files: v.array(
		v.object({ path: insidePath, size: v.number(), sha256: v.string(), executable: v.boolean() })
	),
	findings: v.array(
		v.object({
			rule: v.string(),
			code: v.optional(v.string()),
			variant: v.optional(v.string()),
			entry: v.optional(v.string()),
			entries: v.optional(v.array(v.array(v.string()))),
			ignore: v.optional(
				v.object({
					rules: v.optional(v.array(v.string())),
					line: v.optional(v.number()),
					isQuiet: v.optional(v.boolean())
				})
			),
			example: v.optional(v.string()),
			severity: v.picklist(severities),
			// An entry of an earlier release has none, and is a miss for being that release's.
			subject: v.optional(v.string()),
			message: v.string(),
			fix: v.string(),
			file: v.string(),
			line: v.optional(v.number()),
			column: v.optional(v.number()),
			excerpt: v.optional(v.string()),
			cause: v.optional(v.string()),
			group: v.optional(v.string()),
			priority: v.optional(v.number()),
			edits: v.optional(v.array(editSchema)),
			checksums: v.optional(v.record(v.string(), v.string()))
		})
	),
	skipped: v.array(
		v.object({ check: v.string(), reason: v.string(), rules: v.optional(v.array(v.string())) })
	),
	app: v.optional(
		v.object({
			browser: v.boolean(),
			examples: v.object({ found: v.number(), ran: v.number() }),
			components: v.object({ total: v.number(), ran: v.number(), notRun: v.array(v.string()) })
		})
	),
	size: v.optional(sizesSchema),
	/** The files that the build read and the key does not cover, from the root. One that it generates may be absent. */
	read: v.optional(v.array(v.object({ path: v.string(), stamp: v.string(), generated: v.boolean() }))),
	/** Whether only some declarations were generated. */
	partial: v.optional(v.boolean()),
	/** The SHA-256 of the file of the same name. An entry that lacks one is from another gate, and a miss for that reason. */
	analysis: v.string(),
	declarations: v.optional(v.string()),
	contents: v.optional(v.string()),
	release: v.optional(v.string())
});

export type CacheRecord = v.InferOutput<typeof recordSchema>;
type OutputFile = CacheRecord['files'][number];

const recordFile = (entry: string): string => path.join(entry, 'record.json');
const outputsFolder = (entry: string): string => path.join(entry, 'outputs');

/** The files beside the record, each read only by a run that needs it, with what a message calls them. */
const sideFiles = {
	analysis: 'analysis',
	declarations: 'record of the declarations',
	contents: 'list of the packed files',
	release: 'copy of the public API'
};
type SideFile = keyof typeof sideFiles;

function writeSideFile(entry: string, name: SideFile, value: unknown): string {
	const text = JSON.stringify(value);
	writeFile(path.join(entry, `${name}.json`), text);
	return sha256(text);
}

function readSideFile(entry: string, record: CacheRecord, name: SideFile): unknown {
	const file = path.join(entry, `${name}.json`);
	const bytes = isFile(file) ? fs.readFileSync(file) : undefined;
	if (!bytes || sha256(bytes) !== record[name]) throw new GateError(`its ${sideFiles[name]} is damaged`);
	return JSON.parse(bytes.toString());
}

/** Copies the package's outputs into the entry, and writes the record with their hashes. */
export function writeEntry(
	entry: string,
	packageDir: string,
	rest: Omit<CacheRecord, 'format' | 'files' | SideFile>,
	{
		previous: { analysis, ...declarations },
		release,
		contents: packed
	}: { previous: PreviousBuild; release: Release; contents: TarballContents }
): void {
	const contents: Buffer[] = [];
	const files = rest.roots
		.flatMap((root) => listTree(packageDir, root))
		.map((file): OutputFile => {
			const stats = fs.lstatSync(path.join(packageDir, file));
			if (!stats.isFile()) throw new GateError(`the output ${file} is a link`);
			const bytes = fs.readFileSync(path.join(packageDir, file));
			contents.push(bytes);
			return {
				path: file,
				size: bytes.length,
				sha256: sha256(bytes),
				executable: (stats.mode & 0o100) !== 0
			};
		});
	writeOutputs(outputsFolder(entry), files, contents);
	const record: CacheRecord = {
		format: formatVersion,
		...rest,
		// Less what only the rules read, which the checksum must not cover.
		size: rest.size && v.parse(sizesSchema, rest.size),
		files,
		analysis: writeSideFile(entry, 'analysis', [...analysis]),
		declarations: writeSideFile(entry, 'declarations', declarations),
		contents: writeSideFile(entry, 'contents', packed),
		release: writeSideFile(entry, 'release', release)
	};
	writeRecord(entry, record);
}

function writeRecord(entry: string, record: CacheRecord): void {
	writeFile(recordFile(entry), JSON.stringify({ ...record, checksum: digest(record) }));
}

export function copyEntry(entry: string, copy: string, record: CacheRecord): void {
	for (const file of listTree(entry))
		writeFile(path.join(copy, file), fs.readFileSync(path.join(entry, file)));
	writeRecord(copy, record);
}

/** Throws the reason if the record cannot be trusted. */
export function readRecord(entry: string): CacheRecord {
	let stored: unknown;
	try {
		stored = JSON.parse(readText(recordFile(entry)));
	} catch (error) {
		throw new GateError('its record cannot be read', { cause: error });
	}
	if (!isRecord(stored) || stored.format !== formatVersion)
		throw new GateError('its record has another format');
	const result = v.safeParse(recordSchema, stored);
	if (!result.success) {
		const escapes = result.issues[0].type === 'check';
		throw new GateError(escapes ? 'its record names a path outside the package' : 'its record is damaged');
	}
	if (digest(result.output) !== stored.checksum) throw new GateError('its record is damaged');
	return result.output;
}

export const readPreviousBuild = (entry: string, record: CacheRecord): PreviousBuild => ({
	analysis: new Map(readSideFile(entry, record, 'analysis') as [string, FileFacts][]),
	...(readSideFile(entry, record, 'declarations') as Omit<PreviousBuild, 'analysis'>)
});

export const readStoredRelease = (entry: string, record: CacheRecord): Release =>
	readSideFile(entry, record, 'release') as Release;

export const readStoredContents = (entry: string, record: CacheRecord): TarballContents =>
	readSideFile(entry, record, 'contents') as TarballContents;

/** The output folders were touched, and could not be completed. */
export class RestoreError extends GateError {}

/** Makes the package's output folders equal the entry's. Nothing is touched until every file has been verified. */
export function restoreOutputs(entry: string, record: CacheRecord, packageDir: string): void {
	const stored = new Set(listTree(outputsFolder(entry)));
	const contents = record.files.map((file) => {
		if (!record.roots.some((root) => isUnder(file.path, root)))
			throw new GateError(`its output ${file.path} lies outside the output folders`);
		// The listing follows no link, so a file behind one is not in it.
		const bytes = stored.has(file.path) ? readIfSame(outputsFolder(entry), file) : undefined;
		if (!bytes) throw new GateError(`its output ${file.path} is missing, altered or a link`);
		return bytes;
	});

	const present = new Set(record.roots.flatMap((root) => listTree(packageDir, root)));
	if (
		present.size === record.files.length &&
		record.files.every((file) => present.has(file.path) && readIfSame(packageDir, file))
	)
		return;
	const clear = (): void => record.roots.forEach((root) => remove(path.join(packageDir, root)));
	try {
		clear();
		writeOutputs(packageDir, record.files, contents);
	} catch (error) {
		// A build that keeps its output folder would ship the files that were cut short.
		clear();
		throw new RestoreError(messageOf(error), { cause: error });
	}
}

function readIfSame(dir: string, file: OutputFile): Buffer | undefined {
	const stats = statOf(path.join(dir, file.path), 'keep');
	if (!stats?.isFile() || stats.size !== file.size) return undefined;
	const bytes = fs.readFileSync(path.join(dir, file.path));
	return sha256(bytes) === file.sha256 ? bytes : undefined;
}

/** The folders are new, and are discarded if a write fails, so no file needs a draft. */
function writeOutputs(dir: string, files: OutputFile[], contents: Buffer[]): void {
	const folders = new Set<string>();
	files.forEach(({ path: name, executable }, index) => {
		const file = path.join(dir, name);
		const folder = path.dirname(file);
		try {
			if (!folders.has(folder)) fs.mkdirSync(folder, { recursive: true });
			folders.add(folder);
			fs.writeFileSync(file, contents[index]!, { mode: executable ? 0o777 : 0o666 });
		} catch (error) {
			throw writeFailure(file, error);
		}
	});
}

const inputsFile = (entry: string): string => path.join(entry, 'inputs.json');

/** The state of each input, to tell later which of them changed. */
export function writeInputStates(entry: string, inputs: Map<string, string>): void {
	writeFile(inputsFile(entry), JSON.stringify([...inputs]));
}

export function readInputStates(entry: string): Map<string, string> {
	return new Map(
		v.parse(v.array(v.tuple([v.string(), v.string()])), JSON.parse(readText(inputsFile(entry))))
	);
}

const sizesFile = (entry: string): string => path.join(entry, 'sizes.json');

/** An entry that holds only the sizes of another commit, or of a release. */
export function writeSizes(entry: string, sizes: Sizes): void {
	writeFile(sizesFile(entry), JSON.stringify(sizes));
}

export const readSizes = (entry: string): Sizes =>
	v.parse(sizesSchema, JSON.parse(readText(sizesFile(entry))));
