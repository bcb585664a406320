import { isUnder, normalise } from '../../base/paths.ts';
import type { Model } from '../../collect/files/model.ts';
import { consumerFields } from '../../project/manifest.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'dependency-local',
	summary: 'A dependency would be published with a local protocol, or is a private package of the workspace.',
	why: '`file:`, `link:` and `portal:` resolve only inside the repository, and npm and Yarn 1 do not rewrite `workspace:` or `catalog:`.',
	fix: 'Write a version range of a published package.',
	variants: {
		usual: error('Whoever installs the package'),
		private: error('Whoever installs the package', 'The dependency is a private package of the workspace')
	},
	needs: ['files'],
	check({ files }) {
		const { manifest, privatePackages } = files;
		const bundled = manifest.bundleDependencies ?? manifest.bundledDependencies;
		return consumerFields.flatMap((field) =>
			Object.entries(manifest[field] ?? {}).flatMap(([name, range]) => {
				if (bundled === true || (Array.isArray(bundled) && bundled.includes(name))) return [];
				const common = { subject: name, cause: name, at: { key: [field, name] } };
				if (field === 'dependencies' && privatePackages.includes(name))
					return {
						...common,
						variant: 'private',
						message: `${name} is a private package of this workspace, so consumers cannot install it.`,
						fix: 'Publish it, or move its code into this package.'
					};
				if (!isLocal(range) || isVendored(files, range)) return [];
				const isRewritable = /^(workspace|catalog):/.test(range);
				return {
					...common,
					message: `${name} would be published as \`${range}\`, which resolves only inside this repository, so installs fail.`,
					fix: `Write a version range${isRewritable ? ', or publish with a package manager that rewrites it' : ''}.`
				};
			})
		);
	}
});

const isLocal = (range: string): boolean =>
	/^(workspace|catalog|file|link|portal|patch):|^(\.\.?|~)?\//.test(range);

const isVendored = ({ packed }: Model, range: string): boolean =>
	range.startsWith('file:') &&
	[...packed].some((file) => isUnder(file, normalise(range.slice('file:'.length))));
