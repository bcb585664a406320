// A tarball needs no workspace, cache or build, and none of its code is run.
import fs from 'node:fs';
import path from 'node:path';
import { GateError } from '../base/errors.ts';
import { relativePath } from '../base/paths.ts';
import { cleanEnvironment } from '../base/process/run.ts';
import { unavailable } from '../base/result.ts';
import { releaseOfUnpacked } from '../collect/api/release.ts';
import { collected, nothingPacked } from '../collect/collector.ts';
import type { PackedPackage } from '../collect/collector.ts';
import { manifestEncodingErrors } from '../collect/encoding/index.ts';
import { Analyser } from '../collect/files/analyser.ts';
import { collect } from '../collect/index.ts';
import { TypeScriptProcess } from '../collect/typescript/process.ts';
import type { Outcome } from '../findings/finding.ts';
import { atSources, joinOutcomes } from '../findings/outcome.ts';
import { traceToSource } from '../findings/trace.ts';
import { projectEnvironment } from '../project/installed.ts';
import { Layout } from '../project/plan/layout.ts';
import { detectManager } from '../project/project.ts';
import { unappliedOverrides } from '../project/published.ts';
import { allowsSvelte5 } from '../project/svelte-range.ts';
import { withUnpacked } from '../project/tarball.ts';
import type { Unpacked } from '../project/tarball.ts';
import { judge } from '../rules/judge.ts';
import { checkApi } from './api/check.ts';
import type { Context } from './context.ts';
import type { PackedSection } from './pack-dir.ts';
import { newSummary, timedSection } from './section.ts';

/** TypeScript, the dependencies' types, the registry's settings and the changesets are those of the current folder. */
export async function checkTarball(tarball: string, context: Context): Promise<PackedSection> {
	const { cwd, log, selection } = context;
	const { settings } = selection;
	const { options } = settings;
	const summary = newSummary(path.basename(tarball), '.');
	const typescript = new TypeScriptProcess(cwd, options.timeout);
	const packing: Pick<PackedSection, 'packDir' | 'tarball'> = { packDir: options['pack-dir'] };

	const check = async (unpacked: Unpacked): Promise<Outcome> => {
		const { dir, document, manifest } = unpacked;
		if (options.app === 'server' || options.app === 'browser')
			throw new GateError(
				`\`app\` is \`${options.app}\`, but a tarball's code is never installed or run. Check the package's folder instead.`
			);
		if (packing.packDir) packing.tarball = { manifest, bytes: fs.readFileSync(tarball) };
		const outcome = await judgeUnpacked(unpacked, typescript, options.timeout);
		if (options.size)
			outcome.skipped.push({
				check: 'the sizes of the exports',
				reason: "a tarball's dependencies are never installed",
				rules: ['size-limit-unmatched', 'size-over-limit']
			});
		Object.assign(summary, { name: manifest.name ?? summary.name, cacheReason: 'tarballs are not cached' });
		if (options.against === undefined || options.against === 'none') return outcome;

		const env = projectEnvironment(cwd);
		const { publishConfig } = manifest;
		const origin = { dir: cwd, root: selection.root, env, ...(await detectManager(cwd, env)), publishConfig };
		const base = unavailable('a tarball belongs to no commit');
		const release = releaseOfUnpacked(unpacked);
		const subject = {
			summary,
			release,
			home: { root: dir, document },
			origin,
			base,
			typescript,
			options,
			settings
		};
		return joinOutcomes(outcome, await checkApi(subject, context));
	};
	log.step(`Checking ${summary.name}`);
	const section = await timedSection(summary, settings, () => withUnpacked(tarball, check)).finally(() =>
		typescript.close()
	);
	return { ...section, ...packing };
}

async function judgeUnpacked(
	unpacked: Unpacked,
	typescript: TypeScriptProcess,
	seconds: number
): Promise<Outcome> {
	const { dir, manifest, document } = unpacked;
	const unreadable = manifestEncodingErrors(document.file, 'package.json');
	if (unreadable.length > 0)
		return atSources(
			judge({ encoding: collected(unreadable), files: nothingPacked('the tools cannot read the package') })
		);

	const toolchain = { dir, allowsSvelte5: allowsSvelte5(manifest) };
	const analyser = new Analyser({ toolchain, env: cleanEnvironment(), seconds, hasConfig: false });
	const pkg = packedOf(unpacked, analyser, typescript);
	try {
		return await traceToSource(judge(await collect(pkg)), pkg);
	} finally {
		await analyser.close();
	}
}

export function packedOf(
	{ dir, manifest, document, packed }: Unpacked,
	analyser: Analyser,
	typescript: TypeScriptProcess
): PackedPackage {
	return {
		publication: {
			dir,
			manifest: { ...manifest, publishConfig: undefined },
			overridden: [],
			unapplied: unappliedOverrides(manifest)
		},
		document,
		packed,
		layout: new Layout([], []),
		pathOf: (file: string) => relativePath(dir, file),
		analyser,
		typescript
	};
}
