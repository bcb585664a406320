import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'kit-environment-only',
	summary: '`$app/environment` or `$app/env` is the only reason to need Kit.',
	why: 'It shuts out apps without SvelteKit for the sake of two flags.',
	fix: 'Import `BROWSER` and `DEV` from `esm-env`.',
	variants: { usual: warning('Every app without SvelteKit') },
	needs: ['files'],
	check: notYetMoved('kit-environment-only')
});
