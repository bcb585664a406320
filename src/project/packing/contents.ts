import path from 'node:path';
import { contentStampOf } from '../../base/stamp.ts';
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
	stamp: string;
	executable: boolean;
}

/** What was checked, exactly enough to make its tarball in a later run. */
export interface TarballContents {
	/** The text of package.json, which `files` leaves out. */
	manifest: string;
	files: TarballFile[];
}

/** Whether the file is still the one that was checked. */
export const isUnchanged = (dir: string, { source, stamp }: TarballFile): boolean =>
	contentStampOf(path.resolve(dir, source)) === stamp;
