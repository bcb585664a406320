import { isKitModule } from '../../collect/files/model.ts';
import { runtimeImports } from '../../collect/files/names.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import type { Installed } from '../../project/installed.ts';
import type { Manifest } from '../../project/manifest.ts';
import { rootFileOf } from '../exports/shared/entries.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'optional-peer-required',
	summary: 'The root entry leads to a static import of an optional peer.',
	why: 'Bundlers resolve every import before they drop unused code, so the peer is not optional for anybody.',
	fix: 'Make the peer a required one. Or, in a major release, move the code that needs it to an entry of its own.',
	variants: { usual: error('Every app without that peer') },
	needs: ['files'],
	check({ files }) {
		const root = rootFileOf(files);
		if (root === undefined || !files.manifest.peerDependenciesMeta) return [];
		const running = filesRunBy(files, [root]);
		return runtimeImports(files).flatMap(({ file, offset, kind, specifier, resolution }) => {
			// Whoever imports a Svelte library has Svelte, and the `kit-` rules cover apps without Kit.
			if (kind !== 'static' || resolution.kind !== 'package' || isKitModule(specifier)) return [];
			const { name } = resolution;
			if (name === 'svelte' || !running.has(file) || !isOnlyOptionalPeer(files.manifest, name)) return [];
			return {
				subject: name,
				cause: name,
				message: `\`${name}\` is an optional peer, but the root entry leads to this import, so an app without it fails, whichever export it uses.`,
				fix: `Take "${name}" out of "peerDependenciesMeta". Or, in a major release, export this from an entry of its own and not from the root.`,
				at: { file, offset }
			};
		});
	}
});

function isOnlyOptionalPeer(manifest: Manifest, name: string): boolean {
	const meta = manifest.peerDependenciesMeta as Installed['peerDependenciesMeta'];
	return (
		Boolean(meta?.[name]?.optional) &&
		manifest.peerDependencies?.[name] !== undefined &&
		(manifest.dependencies?.[name] ?? manifest.optionalDependencies?.[name]) === undefined
	);
}
