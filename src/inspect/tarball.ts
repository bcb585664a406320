import { Analyser } from '../analysis/analyser.ts';
import type { TypeScriptProcess } from '../analysis/typescript/process.ts';
import { withScratchFolder } from '../core/cleanup.ts';
import { GateError } from '../core/errors.ts';
import { relativePath } from '../core/paths.ts';
import { cleanEnvironment } from '../core/process.ts';
import { nothingInspected } from '../findings/finding.ts';
import type { Outcome, Skip } from '../findings/finding.ts';
import { withRelativePaths } from '../findings/relative-paths.ts';
import { readRelease } from '../model/release.ts';
import type { Release } from '../model/release.ts';
import { Layout } from '../plan/layout.ts';
import { readPackage } from '../project/manifest.ts';
import type { Package } from '../project/manifest.ts';
import { unappliedOverrides } from '../project/published.ts';
import { admitsSvelte5 } from '../project/svelte-range.ts';
import { manifestEncodingFindings } from '../rules/encoding.ts';
import { inspect } from './inspect.ts';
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

/** A tarball has no sources, so each file stands for itself. */
export const releaseOfUnpacked = ({ dir, manifest, packed }: Unpacked): Release =>
	readRelease(dir, { ...manifest, publishConfig: undefined }, packed, (file) => file);

export const releaseOfTarball = (tarball: string): Promise<Release> =>
	withUnpacked(tarball, releaseOfUnpacked);

/** Runs every rule that needs no build or git, with the bundled compiler and none of the tarball's code. */
export async function inspectUnpacked(
	{ dir, manifest, document, packed }: Unpacked,
	typeChecker: TypeScriptProcess,
	seconds: number
): Promise<Outcome> {
	const unreadable = manifestEncodingFindings(document.file, 'package.json');
	if (unreadable.length > 0)
		return {
			findings: unreadable,
			skipped: nothingInspected('the tools cannot read the package')
		};
	const toolchain = { dir, admitsSvelte5: admitsSvelte5(manifest) };
	const analyser = new Analyser({ toolchain, env: cleanEnvironment(), seconds, hasConfig: false });
	try {
		const outcome = await inspect({
			publication: {
				dir,
				manifest: { ...manifest, publishConfig: undefined },
				overridden: [],
				unapplied: unappliedOverrides(manifest)
			},
			document,
			packed,
			layout: new Layout([], []),
			analyser,
			typeChecker,
			isTarball: true,
			pathOf: (file) => relativePath(dir, file)
		});
		const notInstalled: Skip = {
			check: "the server import and the dependencies' peer ranges",
			reason: "a tarball's code is never installed or run"
		};
		const { findings, skipped } = withRelativePaths(outcome, dir);
		return { findings, skipped: [notInstalled, ...skipped] };
	} finally {
		await analyser.close();
	}
}
