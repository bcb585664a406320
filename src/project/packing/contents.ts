import fs from 'node:fs';
import path from 'node:path';
import { sha256 } from '../../base/hash.ts';
import { isFile } from '../../base/paths.ts';
import type { Manifest } from '../manifest.ts';

export interface Tarball {
	manifest: Manifest;
	bytes: Buffer;
}

export interface TarballFile {
	/** Its path in the package. */
	name: string;
	/** Where it lies, from the project's folder. */
	source: string;
	sha256: string;
	executable: boolean;
}

/** What was checked, exactly enough to make its tarball in a later run. */
export interface TarballContents {
	/** The text of package.json, which `files` leaves out. */
	manifest: string;
	files: TarballFile[];
}

/** Undefined if the file is no longer the one that was checked. */
export function readIfUnchanged(dir: string, file: TarballFile): Buffer | undefined {
	const source = path.resolve(dir, file.source);
	const bytes = isFile(source) ? fs.readFileSync(source) : undefined;
	return bytes && sha256(bytes) === file.sha256 ? bytes : undefined;
}
