import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-meta-env',
	summary: 'Shipped code reads `import.meta.env`.',
	why: 'Vite defines it, and recent webpack a few keys such as `DEV`. Elsewhere reading a key throws. A guarded read, such as `import.meta.env?.DEV`, is fine.',
	fix: 'Import `BROWSER` and `DEV` from `esm-env`, or take the value as an argument.',
	variants: { usual: warning('Node, and apps whose bundler does not define the key') },
	needs: ['files'],
	check: notYetMoved('import-meta-env')
});
