import type { Result } from '../../base/result.ts';
import type { Release } from '../../collect/api/release.ts';
import type { Outcome } from '../../findings/finding.ts';
import type { PackageBase } from '../base.ts';
import type { PackageCheck } from '../package-check.ts';
import type { ApiSubject } from './subject.ts';

/** Compares the public API with the release that `against` names or, without one, with the base's if that is cached. */
export async function compareApi(
	check: PackageCheck,
	release: Release | undefined,
	base: Result<PackageBase>
): Promise<Outcome> {
	const { comparesApi, pkg, options, settings, context, summary, typescript } = check;
	const hasEarlier = options.against !== undefined || base.value?.known?.release !== undefined;
	if (!pkg || !comparesApi || !hasEarlier) return { findings: [], skipped: [] };

	const { root } = context.checkout;
	const { dir, env, document, manifest, manager, lister } = pkg.project;
	const origin = { dir, root, env, manager, lister, publishConfig: manifest.publishConfig };
	// Loaded only now, so that other runs do not pay for it.
	const { checkApi } = await import('./check.ts');
	const subject: ApiSubject = {
		summary,
		release,
		home: { root, document },
		origin,
		base,
		typescript,
		options,
		settings
	};
	const outcome = await checkApi(subject, context);
	check.earlierRelease = subject.earlier;
	return outcome;
}
