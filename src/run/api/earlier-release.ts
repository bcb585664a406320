// Where each value of `against` leads.
import fs from 'node:fs';
import path from 'node:path';
import { GateError } from '../../base/errors.ts';
import { isFile, normalise } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { stampOf } from '../../base/stamp.ts';
import { refuseOlderCheckout } from '../../collect/api/older-checkout.ts';
import { withPublishedTarball } from '../../collect/api/registry.ts';
import type { PublishedRequest } from '../../collect/api/registry.ts';
import { releaseOfUnpacked } from '../../collect/api/release.ts';
import type { Against } from '../../options/against.ts';
import { withUnpacked } from '../../project/tarball.ts';
import type { Context, EarlierRelease, Fetched } from '../context.ts';
import type { ApiSubject } from './subject.ts';

const releaseOfTarball = async (file: string): Promise<Fetched> => ({
	release: await withUnpacked(file, releaseOfUnpacked),
	tarball: fs.readFileSync(file)
});

/** Gives the reason where there is rightly none, and throws where there should be one. */
export async function earlierRelease(
	against: Exclude<Against, { kind: 'none' }>,
	current: Pick<PublishedRequest, 'manifest' | 'version'>,
	{ base, origin, options }: ApiSubject,
	{ cwd, members, selection, isBaseLost, fetched, log }: Context
): Promise<Result<EarlierRelease>> {
	// A failure is not kept, so the next check while watching tries again.
	const once = async (key: unknown[], fetch: () => Promise<Result<Fetched>>): Promise<Result<Fetched>> => {
		const id = JSON.stringify([against.kind, ...key]);
		const release = fetched.get(id) ?? (await fetch());
		fetched.set(id, release);
		return release;
	};
	const labelled = (found: Result<Fetched>, label: string): Result<EarlierRelease> =>
		found.ok ? available({ ...found.value, label }) : found;
	const { name } = current.manifest;

	switch (against.kind) {
		case 'base': {
			if (!base.ok) {
				if (isBaseLost)
					throw new GateError(`against is base, but the base could not be found: ${base.reason}`);
				return unavailable(`there is no base to compare with (${base.reason})`);
			}
			const { commit } = base.value.changes;
			const found = await once([origin.dir, commit], async () => {
				const release = await base.value.release();
				return release.ok ? available({ release: release.value }) : release;
			});
			return labelled(found, commit);
		}
		case 'tarball': {
			const file = path.resolve(cwd, normalise(against.file));
			if (!isFile(file)) throw new GateError(`against names ${file}, but there is no such file.`);
			const found = await once([file, stampOf(file)], () => releaseOfTarball(file).then(available));
			const [source, manifest] = [path.basename(file), found.value?.release.manifest];
			if (members.length + selection.tarballs.length > 1 && manifest?.name !== name)
				return unavailable(`${source} is a release of ${manifest?.name ?? 'another package'}`);
			refuseOlderCheckout(current.version, { version: manifest?.version, source });
			return labelled(found, manifest?.version ?? source);
		}
		case 'npm': {
			const { spec } = against;
			const found = await once([origin.dir, name, spec, current.version], () => {
				log.step(`Asking the registry for ${name}@${spec}`);
				return withPublishedTarball({ ...current, spec, origin, seconds: options.timeout }, releaseOfTarball);
			});
			return labelled(found, found.value?.release.manifest.version ?? spec);
		}
	}
}
