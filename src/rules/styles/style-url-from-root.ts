import path from 'node:path';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'style-url-from-root',
	summary:
		"A stylesheet or a `<style>` has a URL from the site's root, whose file is in the project's `static` or `public` folder.",
	why: "Your own site serves that folder, and a consumer's does not.",
	fix: 'Put the file beside the styles and use a relative URL, which bundlers follow.',
	variants: { usual: warning('Apps that do not serve a file of that name themselves') },
	needs: ['styleReferences'],
	check: ({ styleReferences }) =>
		styleReferences.siteFiles.map(({ specifier, served, file, offset }) => {
			const name = path.posix.basename(specifier);
			return {
				subject: specifier,
				cause: served,
				message: `\`${specifier}\` is ${served} on your own site. An app does not serve that file, so the browser gets a 404.`,
				fix: `Copy ${served} beside this file, and write \`url('./${name}')\`.`,
				at: { file, offset }
			};
		})
});
