import { defineRule, error, warning } from '../rule.ts';
import { uniqueByPosition } from '../server/shared/helper-calls.ts';

export default defineRule({
	id: 'app-build-failed',
	summary: "The project's Vite cannot build an app that imports the package for browsers.",
	why: "The app has a plain config, without the library's own plugins and preprocessors. It imports all exports of each entry that leads to a component or a rune, unless the entry's name says that it is for servers.",
	fix: 'Correct what Vite reports, or move code for Node into an entry of its own.',
	variants: {
		usual: error('Apps that import it from the root entry'),
		subpath: warning('Apps that import that entry', 'The root entry does not import the file')
	},
	needs: ['app'],
	yieldsToOthers: true,
	check: ({ app }) =>
		uniqueByPosition(app.buildErrors).map(({ file, offset, subpath, text }) => ({
			variant: subpath === '.' ? undefined : ('subpath' as const),
			subject: subpath,
			entry: subpath,
			message: `An app's production build fails here: ${text}.`,
			fix: "Ship code that Vite builds with no plugin but Svelte's, and keep what needs Node in an entry of its own, such as `./server`.",
			at: { file, offset }
		}))
});
