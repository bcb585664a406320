// What a type check learned from the disk. While every answer stands, so does its result.
import fs from 'node:fs';
import path from 'node:path';
import type TypeScript from 'typescript';
import { sha256 } from '../../../base/hash.ts';
import { isFile, isFolder, relativePath, statOf } from '../../../base/paths.ts';
import { readText } from '../../../base/text.ts';
import type { ConsumerView } from '../protocol.ts';

type Question = 'source' | 'manifest' | 'isFile' | 'isFolder' | 'realPath';

/** By question, and by the path from the package's folder, the answer or its hash. */
export type Reads = Record<Question, Record<string, string | boolean>>;

type Folders = Pick<ConsumerView, 'home' | 'dir'>;

export const hashOfText = (text: string | undefined): string =>
	text === undefined ? '' : sha256(text).slice(0, 24);

const textOf = (file: string): string | undefined => (isFile(file) ? readText(file) : undefined);

/** Module resolution is not shown the package's own version, so a new one cannot change the result. */
function manifestText({ home, dir }: Folders, file: string): string | undefined {
	const text = textOf(file);
	const isOwn = [home, dir].some((folder) => relativePath(folder, file) === 'package.json');
	return isOwn ? text?.replace(/"version"\s*:\s*"[^"\\]*"/, '"version":"0.0.0"') : text;
}

/** A host that notes each answer in `reads`. */
export function recordingHost(
	host: TypeScript.CompilerHost,
	folders: Folders
): { host: TypeScript.CompilerHost; reads: Reads } {
	const reads: Reads = { source: {}, manifest: {}, isFile: {}, isFolder: {}, realPath: {} };
	const nameOf = (file: string): string => relativePath(folders.home, file);
	const recording: TypeScript.CompilerHost = {
		...host,
		fileExists: (file) => (reads.isFile[nameOf(file)] = host.fileExists(file)),
		directoryExists: (folder) => (reads.isFolder[nameOf(folder)] = host.directoryExists!(folder)),
		realpath(file) {
			const real = host.realpath!(file);
			reads.realPath[nameOf(file)] = nameOf(real);
			return real;
		},
		readFile(file) {
			const text = manifestText(folders, file);
			reads.manifest[nameOf(file)] = hashOfText(text);
			return text;
		},
		getSourceFile(file, ...rest) {
			const source = host.getSourceFile(file, ...rest);
			reads.source[nameOf(file)] = hashOfText(source?.text);
			return source;
		}
	};
	return { host: recording, reads };
}

/** Whether the disk still gives each of those answers. It needs no TypeScript. */
export function areCurrent(reads: Reads, folders: Folders): boolean {
	const answers: Record<Question, (file: string) => string | boolean> = {
		source: (file) => hashOfText(textOf(file)),
		manifest: (file) => hashOfText(manifestText(folders, file)),
		isFile,
		isFolder,
		realPath: (file) => relativePath(folders.home, statOf(file) ? fs.realpathSync(file) : file)
	};
	return Object.entries(answers).every(([question, answer]) =>
		Object.entries(reads[question as Question]).every(
			([name, was]) => answer(path.resolve(folders.home, name)) === was
		)
	);
}
