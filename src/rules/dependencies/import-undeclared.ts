import { typesPackageOf } from '../../project/manifest.ts';
import { defineRule, error, warning } from '../rule.ts';
import { undeclaredImports } from './shared/undeclared.ts';

export default defineRule({
	id: 'import-undeclared',
	summary: 'A package is imported that is not declared, or only in `devDependencies`.',
	why: 'Consumers do not get it, unless hoisting happens to make it resolvable. Self-references, `#` imports, built-ins and optional peers are fine.',
	fix: 'Add it to `dependencies` or `peerDependencies`.',
	variants: {
		usual: error(
			'Every app under an install without hoisting. With npm, those in which no other dependency installs the package'
		),
		types: warning('TypeScript users, for whom the types become `any`', 'Only types need it'),
		caught: warning(
			'Apps that lack the package, when they are built',
			'The code catches the failure of the import'
		)
	},
	needs: ['files'],
	check: ({ files }) =>
		undeclaredImports(files)
			.filter(({ isAlias }) => !isAlias)
			.map((found) => {
				const { name, kind, optional, priority, file, offset } = found;
				const candidates = kind === 'type' ? [name, typesPackageOf(name)] : [name];
				const devOnly = candidates.find((each) => files.manifest.devDependencies?.[each] !== undefined);
				const state = devOnly
					? `\`${devOnly}\` is declared for development only.`
					: `\`${name}\` is not declared.`;
				const fix = `${devOnly ? `Move "${devOnly}"` : `Add "${name}"`} to "dependencies" or "peerDependencies".`;
				const common = { subject: name, cause: name, priority, fix, at: { file, offset } };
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
						fix: `Add "${name}" to "peerDependencies", and \`"${name}": { "optional": true }\` to "peerDependenciesMeta".`
					};
				return {
					...common,
					message: `${state} Code needs it, so the import fails under a strict install. With npm it works only while another dependency installs the package.`
				};
			})
});
