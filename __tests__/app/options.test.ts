// The options `app` and `examples`, and what the report says of the app.
import { expect, test } from 'vitest';
import { cli } from '../support/cli.ts';
import {
	example,
	expectFindings,
	fragile,
	libraryOf,
	repositoryOf,
	skippedIn,
	tryInApp
} from './fixtures.ts';

const files = libraryOf(
	{ Cup: fragile, Jug: fragile, Lid: '<script>\nlet { pot } = $props();\n</script>\n<p>{pot.size}</p>\n' },
	{
		'README.md': `\`\`\`svelte\n${example('<Jug state="cracked" />')}\`\`\`\n`,
		'demo/Cup.svelte': example('<Cup state="cracked" />'),
		'demo/Whole.svelte': example('<Cup />'),
		'other/Jug.svelte': example('<Jug state="cracked" />')
	}
);
const noBrowser = { CHROME_PATH: 'none' };

test('`examples` replaces the search, and `auto` does without a browser', async () => {
	const report = await tryInApp(repositoryOf(files), 'auto', ['--examples', 'demo/*.svelte'], noBrowser);
	expectFindings(report, files, [
		['warning ssr-render-throws', 'lib/Cup.svelte', 'throw', 'demo/Cup.svelte']
	]);
	expect(report.exit).toBe(0);
	expect(report.packages[0].app).toEqual({
		browser: false,
		examples: { found: 2, ran: 1 },
		components: { total: 3, ran: 2, notRun: ['lib/Lid.svelte'] }
	});
	expect(skippedIn(report)).toContain('the app in a browser: no Chrome or Chromium was found');
});

test('with `examples: none` the components are rendered bare, and the report says how many ran', async () => {
	const { stdout, status } = await cli(repositoryOf(files), ['--app', 'server', '--examples', 'none']);
	expect(stdout).toContain(
		'Ran 2 of 3 components, with no examples, on the server. Never ran: lib/Lid.svelte.'
	);
	expect(stdout).not.toContain('ssr-render-throws');
	expect(status).toBe(0);
});

test('`examples` that match nothing are an error', async () => {
	const report = await tryInApp(repositoryOf(files), 'server', ['--examples', 'stories/**']);
	expect(report).toMatchObject({ status: 'error', exit: 2 });
	expect(JSON.stringify(report.failures)).toContain('stories/**, which matches no .svelte file');
});

test('`app: browser` is an error without a browser', async () => {
	const report = await tryInApp(repositoryOf(files), 'browser', ['--examples', 'none'], noBrowser);
	expect(report).toMatchObject({ status: 'error', exit: 2 });
	expect(JSON.stringify(report.failures)).toContain(
		'`app` is `browser`, but no Chrome or Chromium was found'
	);
});

test('without Vite, `auto` uses the built-in loader and `server` is an error', async () => {
	const dir = repositoryOf(files, 'vite', '@sveltejs');
	const [auto, server] = [await tryInApp(dir, 'auto'), await tryInApp(dir, 'server')];
	expectFindings(auto, files, []);
	expect(auto.packages[0]).not.toHaveProperty('app');
	expect(skippedIn(auto)).toContain('Vite is not installed, so the built-in loader was used');
	expect(server).toMatchObject({ status: 'error', exit: 2 });
	expect(JSON.stringify(server.failures)).toContain('no app could be made: Vite is not installed');
});
