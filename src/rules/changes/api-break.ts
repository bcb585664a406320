import { isManifestChange } from '../../collect/api/evidence.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'api-break',
	summary: 'The public API breaks, and the release does not declare it. It is checked only with `against`.',
	why: "A range such as `^1.2.0` lets the release into apps that were written for the earlier one. The finding's code is the [kind of change](reference/api-rules.md).",
	fix: 'Restore what was there, or [declare the break](guides/public-api.md#declaring-a-break) with the version, a changeset or `release`.',
	variants: {
		usual: error('Apps that use what changed'),
		manifest: warning(
			'Apps with a peer or an engine that is no longer allowed',
			'A peer range or `engines` allows less, or a peer is newly required'
		)
	},
	reportsEachLine: true,
	needs: ['api'],
	check({ api: { breaks, bump, version } }) {
		const byVersion = version ? `set the version to \`${version}\`, ` : '';
		const declare = `declare the break: ${byVersion}add a \`${bump}\` changeset, or set \`release\` to \`${bump}\`.`;
		return breaks.map((change) => {
			const { kind, name, message, file, line, column } = change;
			const isOfManifest = isManifestChange(change);
			const hidesPaths = kind === 'paths-removed';
			const restore = hidesPaths
				? 'Add the paths that consumers import to `exports`'
				: isOfManifest
					? `Ask no more of \`${name}\` than the earlier release did`
					: `Restore \`${name}\` as the earlier release had it`;
			return {
				variant: isOfManifest ? 'manifest' : undefined,
				subject: name,
				code: kind,
				message,
				fix: `${restore}, or ${declare}`,
				at: { source: file, point: { line, column } }
			};
		});
	}
});
