import type { Model } from '../../collect/files/model.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { undeclaredImports } from '../dependencies/shared/undeclared.ts';
import { defineRule, error, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { checkImports, isSubpathImport } from './shared/file-imports.ts';
import type { Description } from './shared/file-imports.ts';

export default defineRule({
	id: 'import-alias',
	summary: 'An alias, such as `~/x` or `$lib/x`, was left in the output.',
	why: "Only your own tools know it. The packager rewrites the Svelte config's aliases, but not those of tsconfig.json or Vite.",
	fix: 'Write a relative path, or declare the alias where the packager reads it.',
	variants: {
		usual: error('Every app, when it is built'),
		subpath: error('Every app, when it is built', 'A `#` import leads to no published file'),
		types: warning('TypeScript users, for whom the types become `any`', 'Only types need it')
	},
	needs: ['files'],
	check: ({ files }) => [...checkImports(files, describeSubpathImport), ...leftoverAliases(files)]
});

export function describeSubpathImport(edge: Edge): Description<'subpath'> | undefined {
	const { specifier, resolution } = edge;
	if (!isSubpathImport(edge)) return undefined;
	const common = { variant: 'subpath', cause: '#' } as const;
	const fix = 'Write a relative path, or map it to a published file.';
	if (resolution.kind === 'unmapped')
		return {
			...common,
			message: `\`${specifier}\` is an alias that "imports" in package.json does not map.`,
			fix
		};
	if (!('wanted' in resolution)) return undefined;
	return {
		...common,
		message: `\`${specifier}\` is an alias for ${resolution.wanted}, which is not published.`,
		fix: `${fix} Version 3 of the packager rewrites such imports.`
	};
}

function leftoverAliases(model: Model): RuleFinding<'types'>[] {
	return undeclaredImports(model)
		.filter(({ isAlias }) => isAlias)
		.map(({ name, specifier, kind, priority, file, offset }) => ({
			variant: kind === 'type' ? 'types' : undefined,
			subject: specifier,
			cause: name,
			priority,
			message: `\`${specifier}\` is an alias that only this project resolves, and it was left in the output.${kind === 'type' ? ' Only types need it.' : ''}`,
			fix: "Write a relative path. The packager rewrites only the Svelte config's aliases and, from version 3, `#` imports.",
			at: { file, offset }
		}));
}
