import { typesPackageOf } from '../../project/manifest.ts';
import { defineRule, error, warning } from '../rule.ts';
import { adviceForTest } from '../shared/test-files.ts';
import { onlyInAdapters } from './shared/adapters.ts';
import { undeclaredImports } from './shared/undeclared.ts';

export default defineRule({
	id: 'import-undeclared',
	summary: 'A package is imported that is not declared, or only in `devDependencies`.',
	why: 'Consumers do not get it, unless hoisting happens to make it resolvable. Self-references, `#` imports, built-ins and optional peers are fine.',
	fix: 'Add it to `dependencies` or `peerDependencies`. The tool that an adapter is for should be an optional peer.',
	variants: {
		usual: error(
			'Every app under an install without hoisting. With npm, those in which no other dependency installs the package'
		),
		types: warning('TypeScript users, for whom the types become `any`', 'Only types need it'),
		adapter: warning(
			'Apps that import the adapter and lack the package',
			'Only an entry that is named after the package, or as an adapter, plugin or integration, leads to the import'
		),
		caught: warning(
			'Apps that lack the package, when they are built',
			'The code catches the failure of the import'
		)
	},
	needs: ['files'],
	check({ files }) {
		const isInAdapter = onlyInAdapters(files);
		return undeclaredImports(files)
			.filter(({ isAlias }) => !isAlias)
			.map((found) => {
				const { name, kind, optional, priority, file, offset } = found;
				const candidates = kind === 'type' ? [name, typesPackageOf(name)] : [name];
				const devOnly = candidates.find((each) => files.manifest.devDependencies?.[each] !== undefined);
				const state = devOnly
					? `\`${devOnly}\` is declared for development only.`
					: `\`${name}\` is not declared.`;
				const forTest = adviceForTest(file);
				const fix =
					forTest ??
					`${devOnly ? `Move "${devOnly}"` : `Add "${name}"`} to "dependencies" or "peerDependencies".`;
				const common = { subject: name, cause: name, priority, fix, at: { file, offset } };
				const optionalPeer =
					forTest ??
					`Add "${name}" to "peerDependencies", and \`"${name}": { "optional": true }\` to "peerDependenciesMeta".`;
				if (kind === 'type')
					return {
						...common,
						variant: 'types',
						message: `${state} Only types need it, and they turn into \`any\` for consumers who lack it.`
					};
				if (optional)
					return {
						...common,
						variant: 'caught',
						message: `${state} The code catches the failed import, but Vite refuses to build an app that lacks the package.`,
						fix: optionalPeer
					};
				if (isInAdapter(file, name))
					return {
						...common,
						variant: 'adapter',
						// Like a caught import, it gives way to one that every app needs.
						priority: 1,
						message: `${state} Only the entry \`${files.reached.get(file)}\` needs it, and fails in an app that lacks it. As a dependency, every app would install it.`,
						fix: optionalPeer
					};
				return {
					...common,
					message: `${state} Code needs it, so the import fails under a strict install. With npm it works only while another dependency installs the package.`
				};
			});
	}
});
