import { constructsOf } from '../../collect/files/model.ts';
import { useEsmEnv } from '../dependencies/shared/kit.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-meta-env',
	summary: 'Shipped code reads `import.meta.env`.',
	why: 'Vite defines it, and recent webpack a few keys such as `DEV`. Elsewhere reading a key throws. A guarded read, such as `import.meta.env?.DEV`, is fine.',
	fix: 'Import `BROWSER` and `DEV` from `esm-env`, or take the value as an argument.',
	variants: { usual: warning('Node, and apps whose bundler does not define the key') },
	needs: ['files'],
	check: ({ files }) =>
		constructsOf(files, 'import-meta-env').map(({ file, offset }) => ({
			subject: 'import.meta.env',
			cause: 'env',
			message:
				'`import.meta.env` comes from Vite. Recent webpack defines a few keys, such as `DEV`; in Node and under other bundlers, reading a key throws.',
			fix: `${useEsmEnv}, or take the value as an argument.`,
			at: { file, offset }
		}))
});
