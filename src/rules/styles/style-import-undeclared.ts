import { declares } from '../../project/manifest.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'style-import-undeclared',
	summary:
		'A stylesheet or a `<style>` has an `@import` of a package that is not declared, or only in `devDependencies`.',
	why: 'Consumers do not get the package, and their build stops at the `@import`.',
	fix: 'Add it to `dependencies` or `peerDependencies`.',
	variants: { usual: warning('Apps that use the styles and lack the package, when they are built') },
	needs: ['files', 'styleReferences'],
	check: ({ files: { manifest }, styleReferences }) =>
		styleReferences.packages
			.filter(({ name }) => name !== manifest.name && !declares(manifest, name))
			.map(({ name, specifier, file, offset }) => {
				const isDevOnly = manifest.devDependencies?.[name] !== undefined;
				return {
					subject: name,
					cause: name,
					message: `\`${name}\` is ${isDevOnly ? 'declared for development only' : 'not declared'}, so \`@import '${specifier}'\` fails the build of an app that lacks it.`,
					fix: `${isDevOnly ? 'Move' : 'Add'} "${name}" to "dependencies" or "peerDependencies".`,
					at: { file, offset }
				};
			})
});
