import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'server-file-unguarded',
	summary:
		'In a package that depends on Kit, a `.server.` file or one in a `server` folder reaches no server-only import.',
	why: 'Kit keeps such files out of the browser by name only in apps. In a package, nothing stops browser code from importing them. Helpers that can only be reached through another server file are not reported.',
	fix: "Add `import '$app/server';`, unless the file is also used outside Kit.",
	exempt: 'packager',
	variants: { usual: warning() },
	needs: ['files'],
	check: notYetMoved('server-file-unguarded')
});
