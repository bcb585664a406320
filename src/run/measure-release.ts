// The sizes of a released tarball, with the tools and dependencies that are installed now. It is bundled, and never run.
import fs from 'node:fs';
import path from 'node:path';
import { withScratchFolder } from '../base/cleanup.ts';
import { GateError } from '../base/errors.ts';
import { listSome } from '../base/words.ts';
import type { PackedPackage } from '../collect/collector.ts';
import { Analyser } from '../collect/files/analyser.ts';
import { collectFiles } from '../collect/files/index.ts';
import { toolchainOf } from '../collect/files/toolchain.ts';
import type { Sizes } from '../collect/size/evidence.ts';
import { collectSize } from '../collect/size/index.ts';
import { withUnpacked } from '../project/tarball.ts';
import type { Unpacked } from '../project/tarball.ts';
import type { PackageCheck } from './package-check.ts';
import { packedOf } from './tarball.ts';

/** `names` are the exports that no sample may leave out. */
export function measureRelease(
	check: PackageCheck,
	tarball: Buffer,
	label: string,
	names: string[]
): Promise<Sizes> {
	check.context.log.step(`Measuring ${check.summary.name} ${label}`);
	return withScratchFolder((dir) => {
		const file = path.join(dir, 'release.tgz');
		fs.writeFileSync(file, tarball);
		return withUnpacked(file, (unpacked) => measure(check, unpacked, label, names));
	});
}

async function measure(
	check: PackageCheck,
	unpacked: Unpacked,
	label: string,
	names: string[]
): Promise<Sizes> {
	const pkg = check.pkg!;
	const { env, installed } = pkg.project;
	const lacking = Object.keys(unpacked.manifest.dependencies ?? {}).filter((name) => !installed.has(name));
	if (lacking.length > 0)
		throw new GateError(`${label} depends on ${listSome(lacking)}, which this package no longer installs`);

	const options = { ...check.options, sizeLimits: names.map((pattern) => ({ pattern, bytes: Infinity })) };
	const analyser = new Analyser({
		toolchain: toolchainOf(pkg),
		env,
		seconds: options.timeout,
		hasConfig: true
	});
	try {
		const config = await analyser.config();
		const packed: PackedPackage = {
			...packedOf(unpacked, analyser, check.typescript),
			checkout: {
				pkg,
				config,
				options,
				appTasks: { next: {} },
				output: '',
				startedAt: 0,
				log: check.context.log
			}
		};
		const files = await collectFiles(packed);
		const { size } = files.evidence ? await collectSize(packed, files.evidence) : {};
		if (size?.evidence) return size.evidence;
		const reason = size?.status === 'skipped' ? size.skip.reason : 'Vite cannot build it';
		throw new GateError(`${label} could not be measured: ${reason}`);
	} finally {
		await analyser.close();
	}
}
