import { defineRule, warning } from '../rule.ts';
import { whenShown } from '../server/shared/shown.ts';

export default defineRule({
	id: 'asset-not-found',
	summary:
		"In the browser, the package asks the app's own server for an image, font, stylesheet or script that only its demo site has.",
	why: "A plain URL is resolved against the consumer's page, and files of the library's `static` folder are not there. It needs Chrome or Chromium.",
	fix: 'Put the file beside the code and import it, so that the bundler gives it a URL.',
	variants: { usual: warning('Apps that do not serve a file of that name themselves') },
	needs: ['browser'],
	yieldsToOthers: true,
	check: ({ browser }) =>
		browser.missingFiles.map((missing) => {
			const { file, offset, url, example } = missing;
			return {
				subject: url,
				example,
				message: `The browser asks the app's server for \`${url}\` ${whenShown(missing)}, and an app has no such file.`,
				fix: "Ship the file beside this one, and use the URL that importing it gives: `import url from './name.svg'`. In CSS, write `url('./name.svg')`.",
				at: { file, offset }
			};
		})
});
