import { declares } from '../../project/manifest.ts';
import { defineRule, warning } from '../rule.ts';
import { isEnvironment, kitImports, useEsmEnv } from './shared/kit.ts';

export default defineRule({
	id: 'kit-environment-only',
	summary: '`$app/environment` or `$app/env` is the only reason to need Kit.',
	why: 'Apps without SvelteKit cannot use the package, although it needs only `browser` or `dev`.',
	fix: 'Import `BROWSER` and `DEV` from `esm-env`.',
	variants: { usual: warning('Every app without SvelteKit') },
	needs: ['files'],
	check({ files }) {
		const imports = kitImports(files);
		if (!declares(files.manifest, '@sveltejs/kit') || !imports.every(isEnvironment)) return [];
		return imports
			.filter(({ kind }) => kind !== 'type')
			.map(({ file, offset, specifier }) => ({
				subject: specifier,
				cause: 'kit',
				message: `\`${specifier}\` is the only reason why this package needs SvelteKit, and fails in every other app.`,
				fix: `${useEsmEnv}. Then drop the dependency on Kit.`,
				at: { file, offset }
			}));
	}
});
