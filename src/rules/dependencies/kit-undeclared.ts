import { declares } from '../../project/manifest.ts';
import { defineRule, error, warning } from '../rule.ts';
import { isEnvironment, kitImports, useEsmEnv } from './shared/kit.ts';

export default defineRule({
	id: 'kit-undeclared',
	summary: 'Shipped code imports `$app/*`, `$env/*` or `@sveltejs/kit`, and Kit is not declared.',
	why: 'The import fails in every app without SvelteKit, and nothing tells its authors beforehand.',
	fix: 'Add `@sveltejs/kit` to `peerDependencies`, or take the value as a prop.',
	variants: {
		usual: error('Every app without SvelteKit'),
		environment: error('Every app without SvelteKit', 'Only `browser` or `dev` is imported'),
		types: warning('TypeScript users without SvelteKit', 'Only types need Kit')
	},
	needs: ['files'],
	check({ files }) {
		if (declares(files.manifest, '@sveltejs/kit')) return [];
		const imports = kitImports(files);
		const atRunTime = imports.filter(({ kind }) => kind !== 'type');
		const onlyEnvironment = imports.every(isEnvironment);
		const everyAppNeedsKit = atRunTime.some(({ file }) => files.reached.get(file) === '.');
		const addPeer = `Add "@sveltejs/kit" to "peerDependencies", or take the value as a prop or argument.${everyAppNeedsKit ? '' : optionalKit}`;
		return imports.map(({ file, offset, specifier, kind }) => {
			const isType = kind === 'type';
			return {
				variant: isType ? 'types' : onlyEnvironment ? 'environment' : undefined,
				subject: specifier,
				cause: 'kit',
				// Where code needs Kit, its type imports need no finding of their own.
				priority: Number(!isType),
				message: `\`${specifier}\` is part of SvelteKit, which the package does not declare. ${isType ? 'Only types need it, and they turn into `any` in apps without Kit.' : 'The import fails in apps without Kit.'}`,
				fix: onlyEnvironment && !isType ? `${useEsmEnv}.` : addPeer,
				at: { file, offset }
			};
		});
	}
});

const optionalKit =
	' Apps without Kit can use the rest of the package, so mark the peer as optional in "peerDependenciesMeta".';
