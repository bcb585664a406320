import { Analyser } from '../analysis/analyser.ts';
import { TypeScriptProcess } from '../analysis/typescript/process.ts';
import { withScratchFolder } from '../core/cleanup.ts';
import { GateError } from '../core/errors.ts';
import { relativePath } from '../core/paths.ts';
import { cleanEnvironment } from '../core/process.ts';
import { nothingInspected } from '../findings/finding.ts';
import type { Outcome, Skip } from '../findings/finding.ts';
import { withRelativePaths } from '../findings/relative-paths.ts';
import { Layout } from '../plan/layout.ts';
import { projectEnvironment } from '../project/installed.ts';
import { readPackage } from '../project/manifest.ts';
import { unappliedOverrides } from '../project/published.ts';
import { admitsSvelte5 } from '../project/svelte-range.ts';
import { manifestEncodingFindings } from '../rules/encoding.ts';
import { inspect } from './inspect.ts';
import { unpack } from './unpack.ts';

/** Runs every rule that needs no build or git, with the bundled compiler and none of the tarball's code. TypeScript and the dependencies' types are those of the current folder. */
export function inspectTarball(tarball: string, seconds: number): Promise<Outcome & { name?: string }> {
	return withScratchFolder(async (dir) => {
		try {
			return await inspectUnpacked(dir, await unpack(tarball, dir), seconds);
		} catch (error) {
			// The scratch folder means nothing to the reader.
			throw error instanceof GateError
				? new GateError(error.message.replaceAll(dir, tarball), { cause: error })
				: error;
		}
	});
}

async function inspectUnpacked(
	dir: string,
	packed: string[],
	seconds: number
): Promise<Outcome & { name?: string }> {
	const { manifest, document } = readPackage(dir);
	const unreadable = manifestEncodingFindings(document.file, 'package.json');
	if (unreadable.length > 0)
		return {
			name: manifest.name,
			findings: unreadable,
			skipped: nothingInspected('the tools cannot read the package')
		};
	const toolchain = { dir, admitsSvelte5: admitsSvelte5(manifest) };
	const analyser = new Analyser({ toolchain, env: cleanEnvironment(), seconds, hasConfig: false });
	const typeChecker = new TypeScriptProcess({
		home: process.cwd(),
		env: projectEnvironment(process.cwd()),
		seconds
	});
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
		return { name: manifest.name, findings, skipped: [notInstalled, ...skipped] };
	} finally {
		await Promise.all([analyser.close(), typeChecker.close()]);
	}
}
