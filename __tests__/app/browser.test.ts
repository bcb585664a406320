// What hydrating in Chromium shows, and whose error it is.
import { expect, test } from 'vitest';
import { script } from '../support/library.ts';
import { lacksBrowser } from '../witnesses/harness/browser.ts';
import {
	example,
	expectFindings,
	libraryOf,
	listener,
	repositoryOf,
	skippedIn,
	tryInApp
} from './fixtures.ts';

const page = (route) => `src/routes/${route}/+page.svelte`;
const side = "const side = typeof window === 'undefined' ? 'server' : 'browser';";
const wrapper = (tag) => script('let { children } = $props();', `<${tag}>{@render children?.()}</${tag}>`);

test(
	"the browser reports the library's errors alone, and reaches no other server",
	{ tags: ['slow'], skip: lacksBrowser },
	async () => {
		const other = await listener();
		const files = libraryOf(
			{
				Focus: script(
					"let { target = 'body' } = $props();\n$effect(() => {\n\tdocument.querySelector(target).focus();\n});",
					'<hr />'
				),
				Leaving: script(
					"import { onMount } from 'svelte';\nonMount(() => () => {\n\tobserver.disconnect();\n});",
					'<hr />'
				),
				Measured: script(
					'let height = $state(0);\n$effect(() => {\n\theight = innerHeight;\n});',
					'<p>{height}</p>'
				),
				NeedsRack: script(
					"import { getContext } from 'svelte';\nconst rack = getContext('rack');\n$effect(() => rack.join());",
					'<hr />'
				),
				Raw: script(side, '<p>{@html side}</p>'),
				// Svelte corrects a text that differs.
				Text: script(side, '<p>{side}</p>'),
				Block: '<div>clay</div>\n',
				Section: '<section>clay</section>\n',
				Note: script("import Block from './Block.svelte';", '<p>\n\t<Block />\n</p>'),
				Paragraph: wrapper('p'),
				Box: wrapper('div'),
				Logo: '<p>\n\t<img src="/logo.png" alt="" />\n</p>\n',
				Mark: script("import mark from './mark.svg';", '<img src={mark} alt="" />'),
				Photo: script('let { src } = $props();', '<img {src} alt="" />'),
				Remote: script(
					"let { host = '' } = $props();\n$effect(() => {\n\tif (!host) return;\n\tnew WebSocket(`ws://${host}`);\n\tnavigator.sendBeacon(`http://${host}/beacon`);\n\tfetch(`http://${host}/data`).then((response) => response.json());\n});",
					'{#if host}<img src="http://{host}/image.png" alt="" />{/if}'
				)
			},
			{
				'lib/mark.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>\n',
				[page('a-endless')]: example('<Box />', '$effect(() => {\n\twhile (true);\n});'),
				[page('focus')]: example('<Focus target="#absent" />'),
				[page('own-throw')]: example('<Box />', '$effect(() => document.body.nothing.here);'),
				[page('own-mismatch')]: example('<Box>{@html side}</Box>', side),
				[page('own-nesting')]: example('<Paragraph><Section /></Paragraph>'),
				[page('own-photo')]: example('<Photo src="/photo.png" />'),
				[page('remote')]: example(`<Remote host="${other.host}" />`)
			}
		);
		const report = await tryInApp(repositoryOf(files), 'browser');
		expectFindings(report, files, [
			['warning browser-throws', 'lib/Focus.svelte', 'querySelector', page('focus')],
			['warning browser-throws', 'lib/Leaving.svelte', 'disconnect'],
			['warning hydration-mismatch', 'lib/Raw.svelte', '@html'],
			['warning html-nesting-invalid', 'lib/Note.svelte', '<p>'],
			['warning asset-not-found', 'lib/Logo.svelte', 'logo.png']
		]);
		expect(report.packages[0].app).toEqual({
			browser: true,
			examples: { found: 7, ran: 7 },
			components: { total: 15, ran: 15, notRun: [] }
		});
		expect(skippedIn(report)).toContain(`the hydration of ${page('a-endless')}: `);
		expect(other.connections).toBe(0);
	}
);
