// Where each value of `against` leads.
import path from 'node:path';
import { refuseOlderCheckout } from '../api/older-checkout.ts';
import { withPublishedTarball } from '../api/registry.ts';
import type { PublishedRequest } from '../api/registry.ts';
import { GateError } from '../core/errors.ts';
import { isFile, normalise } from '../core/paths.ts';
import { stampOf } from '../core/stamp.ts';
import { releaseOfTarball } from '../inspect/tarball.ts';
import type { Release } from '../model/release.ts';
import type { Against } from '../options/against.ts';
import type { ApiRun, ApiSubject } from './api-subject.ts';

export interface EarlierRelease {
	release: Release;
	/** A version or a commit. */
	label: string;
}

/** Gives the reason where there is rightly none, and throws where there should be one. */
export async function earlierRelease(
	against: Exclude<Against, { kind: 'none' }>,
	current: Pick<PublishedRequest, 'manifest' | 'version'>,
	{ base, origin, seconds }: ApiSubject,
	{ cwd, hasSeveralPackages, isBaseLost, fetched, log }: ApiRun
): Promise<EarlierRelease | string> {
	// A failure is not kept, so the next check while watching tries again.
	const once = async (key: unknown[], fetch: () => Promise<Release | string>): Promise<Release | string> => {
		const id = JSON.stringify([against.kind, ...key]);
		const release = fetched.get(id) ?? (await fetch());
		fetched.set(id, release);
		return release;
	};
	const labelled = (release: Release | string, fallback: string): EarlierRelease | string =>
		typeof release === 'string' ? release : { release, label: release.manifest.version ?? fallback };
	const { name } = current.manifest;

	switch (against.kind) {
		case 'base': {
			if (typeof base === 'string') {
				if (isBaseLost) throw new GateError(`against is base, but the base could not be had: ${base}`);
				return `there is no base to compare with (${base})`;
			}
			const { commit } = base.changes;
			const release = await once([origin.dir, commit], () => base.release());
			return typeof release === 'string' ? release : { release, label: commit };
		}
		case 'tarball': {
			const file = path.resolve(cwd, normalise(against.file));
			if (!isFile(file)) throw new GateError(`against names ${file}, but there is no such file.`);
			const release = await once([file, stampOf(file)], () => releaseOfTarball(file));
			if (typeof release === 'object' && hasSeveralPackages && release.manifest.name !== name)
				return `${path.basename(file)} is a release of ${release.manifest.name ?? 'another package'}`;
			if (typeof release === 'object')
				refuseOlderCheckout(current.version, {
					version: release.manifest.version,
					source: path.basename(file)
				});
			return labelled(release, path.basename(file));
		}
		case 'npm': {
			const { spec } = against;
			const release = await once([origin.dir, name, spec, current.version], () => {
				log.step(`Asking the registry for ${name}@${spec}`);
				return withPublishedTarball({ ...current, spec, origin, seconds }, releaseOfTarball);
			});
			return labelled(release, spec);
		}
	}
}
