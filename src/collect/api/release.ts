import path from 'node:path';
import { isStylesheet, kindOf } from '../../base/file-kinds.ts';
import { readText } from '../../base/text.ts';
import type { Manifest } from '../../project/manifest.ts';
import type { Unpacked } from '../../project/tarball.ts';

/** One version of a package, as far as its public API depends on it. It is plain data, and needs no folder. */
export interface Release {
	/** As it is published. */
	manifest: Manifest;
	packed: string[];
	/** The text of each packed module, component, declaration and stylesheet. */
	texts: Record<string, string>;
	/** For each of those, the file that people edit, as reports give paths. */
	sources: Record<string, string>;
}

/** `sourceOf` takes a packed file, and gives the path that reports use for the file that people edit. */
export function readRelease(
	dir: string,
	manifest: Manifest,
	packed: string[],
	sourceOf: (file: string) => string
): Release {
	const code = packed.filter((file) => kindOf(file) ?? isStylesheet(file));
	return {
		manifest,
		packed,
		texts: Object.fromEntries(code.map((file) => [file, readText(path.join(dir, file))])),
		sources: Object.fromEntries(code.map((file) => [file, sourceOf(file)]))
	};
}

/** A tarball has no sources, so each file stands for itself. */
export const releaseOfUnpacked = ({ dir, manifest, packed }: Unpacked): Release =>
	readRelease(dir, { ...manifest, publishConfig: undefined }, packed, (file) => file);
