import { withScratchFolder } from '../base/cleanup.ts';
import { GateError } from '../base/errors.ts';
import { readPackage } from './manifest.ts';
import type { Package } from './manifest.ts';
import { unpack } from './unpack.ts';

/** A tarball's files in a scratch folder. */
export interface Unpacked extends Package {
	packed: string[];
}

export function withUnpacked<Result>(
	tarball: string,
	use: (unpacked: Unpacked) => Result | Promise<Result>
): Promise<Result> {
	return withScratchFolder(async (dir) => {
		try {
			const packed = await unpack(tarball, dir);
			return await use({ ...readPackage(dir), packed });
		} catch (error) {
			// The scratch folder means nothing to the reader.
			throw error instanceof GateError
				? new GateError(error.message.replaceAll(dir, tarball), { cause: error })
				: error;
		}
	});
}
