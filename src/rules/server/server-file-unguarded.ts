import { unique } from '../../base/lists.ts';
import { hasConstruct } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { fileOfResolution } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import { declares } from '../../project/manifest.ts';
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
	check({ files }) {
		if (!declares(files.manifest, '@sveltejs/kit')) return [];
		// A helper that only server files import is as safe as they are.
		const exposed = unique([
			...files.entries.filter(({ target }) => target.field !== 'bin').map(({ file }) => file),
			...files.edges
				.filter(({ kind, file }) => kind !== 'type' && !serverOnly.test(file))
				.flatMap(({ resolution }) => fileOfResolution(resolution) ?? [])
		]);
		return exposed
			.filter(
				(file) => serverOnly.test(file) && hasConstruct(files, file, 'export') && !isGuarded(files, file)
			)
			.map((file) => ({
				subject: '$app/server',
				cause: 'unguarded',
				message:
					'This file is named as server-only, but in a package the name protects nothing: Kit will let browser code import it.',
				fix: "Add `import '$app/server';`, which makes Kit refuse it in browser code. Only Kit can load the file then, so leave it out if scripts or other servers import it.",
				at: { file }
			}));
	}
});

const serverOnly = /(^|\/)server\/|\.server\.[^/]+$/;

const serverGuards = /^\$(app\/(server|env\/private)|env\/(static|dynamic)\/private)$/;

const isGuarded = (model: Model, file: string): boolean =>
	[...filesRunBy(model, [file])].some((each) =>
		model.edgesFrom.get(each)?.some(({ kind, specifier }) => kind !== 'type' && serverGuards.test(specifier))
	);
