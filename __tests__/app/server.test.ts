// Whose error a throw on the server is, and how examples are found and run.
import { expect, test } from 'vitest';
import { script, typed } from '../support/library.ts';
import {
	example,
	expectFindings,
	fragile,
	installed,
	libraryOf,
	listener,
	repositoryOf,
	skippedIn,
	tryInApp
} from './fixtures.ts';

const throws = 'warning ssr-render-throws';
const page = (route) => `src/routes/${route}/+page.svelte`;
const block = (code) => `\`\`\`svelte\n${code}\`\`\`\n`;

test('the library is blamed only for what its code throws with full input', async () => {
	const contextReader = (read) =>
		script(`import { getContext, hasContext } from 'svelte';\n${read}`, '<p>{rack.rows}</p>');
	const files = libraryOf(
		{
			Own: fragile,
			Healthy: fragile,
			Typo: script('const heat = celcius(900);', '<p>{heat}</p>'),
			Mixer: script(
				"import { mix } from 'slip';\nexport let parts = 1;\nconst mixed = mix(parts);",
				'<p>{mixed}</p>'
			),
			ByGet: contextReader("const rack = getContext('rack');"),
			ByHas: contextReader(
				"if (!hasContext('rack')) throw new Error('No rack.');\nconst rack = getContext('rack');"
			),
			ByCreate: script("import { getRack } from './rack.js';\nconst rack = getRack();", '<p>{rack.rows}</p>'),
			// The name of a method is no request for a context.
			Sketch: script(
				"const pad = { getContext() {} };\nconst pen = pad.getContext('2d').pen;",
				'<p>{pen}</p>'
			),
			// No context would define it.
			Wide: script(
				"import { getContext } from 'svelte';\nconst width = getContext('width') ?? innerWidth;",
				'<p>{width}</p>'
			),
			Label: script('let { pot } = $props();', '<p>{pot.name}</p>'),
			List: script('let { pots = [] } = $props();', '<p>{pots.length}</p>'),
			Orders: script("import { page } from '$app/state';", '<p>{page.data.orders.length}</p>')
		},
		{
			'lib/rack.js':
				"import { createContext } from 'svelte';\nexport const [getRack, setRack] = createContext();\n",
			...installed('slip', {
				'index.js':
					"export function mix(parts) {\n\tif (parts > 9) throw new RangeError('Too thick.');\n\treturn parts;\n}\n"
			}),
			[page('own')]: example('<Own state="cracked" />'),
			[page('healthy')]: example('<Healthy state="fired" />'),
			[page('dependency')]: example('<Mixer parts={10} />'),
			[page('no-provider')]: example('<ByGet />'),
			[page('data')]: example('<List pots={data.pots ?? null} />', 'let { data } = $props();'),
			'demo/NeedsProps.svelte': example('<Label {pot} />', 'let { pot } = $props();'),
			[page('by-itself')]: example('<Healthy state={location.hash} />'),
			[page('syntax')]: example('<Healthy state="cracked" />{#if}'),
			[page('uninstalled')]: example('<Healthy {state} />', "import state from 'not-installed';")
		},
		{ dependencies: { slip: '^1.0.0' }, peerDependencies: { svelte: '^5.40.0', '@sveltejs/kit': '^2.12.0' } }
	);
	const report = await tryInApp(repositoryOf(files), 'server');
	expectFindings(report, files, [
		[throws, 'lib/Own.svelte', 'throw', page('own')],
		[throws, 'lib/Mixer.svelte', 'mix(parts)', page('dependency')],
		[throws, 'lib/Sketch.svelte', "'2d'"],
		['error ssr-render-throws:undefined', 'lib/Typo.svelte', 'celcius'],
		['error ssr-browser-global', 'lib/Wide.svelte', 'innerWidth']
	]);
	expect(report.findings.find(({ file }) => file === 'lib/Mixer.svelte').message).toMatch(
		/in a dependency .*Too thick/
	);
	expect(skippedIn(report)).toContain(`not the package's: ${page('by-itself')}\n`);
	expect(skippedIn(report)).toContain(`not installed: ${page('syntax')}, ${page('uninstalled')}\n`);
	expect(report.packages[0].app).toEqual({
		browser: false,
		examples: { found: 9, ran: 1 },
		components: {
			total: 12,
			ran: 4,
			notRun: 'ByCreate ByGet ByHas Label Orders Sketch Typo Wide'
				.split(' ')
				.map((name) => `lib/${name}.svelte`)
		}
	});
});

test('a provider that may be nested excuses nothing in a page, and a throw on purpose needs a whole example', async () => {
	const files = libraryOf(
		{
			Theme: script(
				"import { getContext, setContext } from 'svelte';\nsetContext('theme', getContext('theme') ?? 'light');",
				'<slot />'
			),
			InPage: fragile,
			InPart: fragile,
			InTest: fragile,
			Unready: script("if (!globalThis.kilnIsLit) throw new Error('Call light() first.');", '<hr />')
		},
		{
			[page('themed')]: example('<Theme><InPage state="cracked" /></Theme>'),
			'demo/Part.svelte': example('<Theme><InPart state="cracked" /></Theme>'),
			'tests/Refusal.svelte': example('<InTest state="cracked" />')
		}
	);
	const report = await tryInApp(repositoryOf(files), 'server');
	expectFindings(report, files, [[throws, 'lib/InPage.svelte', 'throw', page('themed')]]);
});

test("examples run in their layouts, with their site's aliases and with Kit's modules", async () => {
	const cracked = "export const state = 'cracked';\n";
	const readme = [
		'# kiln\n',
		block(example('<InReadme state="cracked" />')),
		block(script("import { Absent } from 'kiln';\nimport Gone from 'kiln/gone';", '<Absent /><Gone />')),
		// Neither a fragment nor another language is run.
		block('<Healthy state="cracked" />\n'),
		"```js\nimport { Unknown } from 'kiln';\n```\n"
	].join('\n');
	const files = libraryOf(
		{
			...Object.fromEntries(
				'ByKitAlias ByPaths BySource InReadme WithKit Healthy'.split(' ').map((name) => [name, fragile])
			),
			// Without its layout, only an error that is not thrown on purpose counts.
			AfterLayout: script(
				"export let state = '';\nconst shard = state === 'cracked' && state.shards.length;",
				'<p>{shard}</p>'
			),
			Rack: script(
				"import { setContext } from 'svelte';\nexport let name = '';\nsetContext(name, true);\nsetContext('nearest', name);",
				'<slot />'
			),
			Nested: script(
				"import { getContext } from 'svelte';\nif (getContext('outer') && getContext('nearest') === 'inner') throw new Error('Too deep.');",
				'<hr />'
			)
		},
		{
			'README.md': readme,
			'svelte.config.js': "export default { kit: { alias: { $clay: 'site/clay', $kiln: 'lib' } } };\n",
			'tsconfig.json': { compilerOptions: { paths: { '@glazes/*': ['./site/glazes/*'] } } },
			'site/clay/state.js': cracked,
			'site/glazes/state.ts': cracked.replace('state', 'state: string'),
			'src/routes/racks/+layout.svelte': example(
				'<Rack name="outer">{@render children()}</Rack>',
				'let { children } = $props();'
			),
			'src/routes/racks/deep/+layout.svelte': example('<Rack name="inner"><slot /></Rack>'),
			[page('racks')]: example('<Nested />'),
			[page('racks/deep')]: example('<Nested />'),
			'src/routes/broken/+layout.svelte': script("import 'not-installed';", '<slot />'),
			[page('broken')]: example('<AfterLayout state="cracked" />'),
			[page('kit-alias')]: example('<ByKitAlias {state} />', "import { state } from '$clay/state.js';"),
			[page('paths')]: typed(
				"import { ByPaths } from 'kiln';\nimport { state } from '@glazes/state';",
				'<ByPaths {state} />'
			),
			'site/Source.svelte': script(
				"import BySource from '$kiln/BySource.svelte';",
				'<BySource state="cracked" />'
			),
			'site/Unrelated.svelte': '<p>{nothing.here}</p>\n',
			[page('kit')]: example(
				"<WithKit state={works ? 'cracked' : 'whole'} />",
				[
					"import { browser } from '$app/environment';",
					"import { enhance } from '$app/forms';",
					"import { afterNavigate } from '$app/navigation';",
					"import { resolve } from '$app/paths';",
					"import { page } from '$app/state';",
					"import { page as store } from '$app/stores';",
					"import { env } from '$env/dynamic/public';",
					"import { PUBLIC_KILN } from '$env/static/public';",
					'afterNavigate(() => {});',
					"const paths = [page.url.pathname, $store.url.pathname, resolve('/')];",
					"const works = paths.join('') === '///' && browser === false && enhance && env && PUBLIC_KILN === '';"
				].join('\n')
			)
		}
	);
	const report = await tryInApp(repositoryOf(files), 'server');
	expectFindings(report, files, [
		[throws, 'lib/Nested.svelte', 'throw', page('racks/deep')],
		[throws, 'lib/AfterLayout.svelte', 'state.shards', page('broken')],
		[throws, 'lib/ByKitAlias.svelte', 'throw', page('kit-alias')],
		[throws, 'lib/ByPaths.svelte', 'throw', page('paths')],
		[throws, 'lib/BySource.svelte', 'throw', 'site/Source.svelte'],
		[throws, 'lib/WithKit.svelte', 'throw', page('kit')],
		[throws, 'lib/InReadme.svelte', 'throw', 'README.md'],
		['warning readme-import-missing', 'README.md', '{ Absent }', 'README.md'],
		['warning readme-import-missing', 'README.md', 'kiln/gone', 'README.md']
	]);
	// The page in both racks throws, and then runs in the outer one alone.
	expect(report.packages[0].app.examples).toEqual({ found: 9, ran: 2 });
});

test('globals, timers, hangs and requests affect nothing else', async () => {
	const other = await listener();
	const entry = (name) => ({ types: './lib/none.d.ts', svelte: `./lib/${name}.js` });
	const files = libraryOf(
		{
			AShim: script('globalThis.document ??= { title: 1 };', '<hr />'),
			BTitle: script(
				"import { readable } from 'svelte/store';\nconst title = readable('', (set) => set(document.title));",
				'<p>{$title}</p>'
			),
			CTimer: script('setInterval(() => globalThis.ticks.push(1), 20);', '<hr />'),
			DBusy: script('const end = Date.now() + 40;\nwhile (Date.now() < end);', '<hr />'),
			Remote: script(
				"export let url = '';\nif (url) fetch(url).then((response) => response.json());",
				'<hr />'
			),
			Last: fragile
		},
		{
			'lib/none.d.ts': 'export {};\n',
			'lib/a.js': 'globalThis.screen ??= { width: 1 };\n',
			'lib/b.js': "const read = (name) => globalThis[name];\nread('screen').width;\n",
			[page('a-endless')]: example('<Last />', 'while (true);'),
			[page('b-fetch')]: example(`<Remote url="http://${other.host}/library" />`),
			[page('c-http')]: example(
				'<Last />',
				`import http from 'node:http';\nhttp.get('http://${other.host}/example').on('error', () => {});`
			),
			[page('d-last')]: example('<Last state="cracked" />')
		},
		{
			sideEffects: true,
			exports: { '.': { ...entry('index'), types: './lib/index.d.ts' }, './a': entry('a'), './b': entry('b') }
		}
	);
	const report = await tryInApp(repositoryOf(files), 'server');
	expectFindings(report, files, [
		['error ssr-browser-global', 'lib/BTitle.svelte', 'document.title'],
		['warning ssr-import-throws:subpath', 'lib/b.js', '.width'],
		[throws, 'lib/Last.svelte', 'throw', page('d-last')]
	]);
	expect(skippedIn(report)).toContain(`did not finish: ${page('a-endless')}\n`);
	expect(skippedIn(report)).toMatch(/or the network: .*b-fetch/);
	expect(report.packages[0].app.components.notRun).toEqual(['lib/BTitle.svelte']);
	expect(other.connections).toBe(0);
});

test('a warning that is no cause hides no throw in its file', async () => {
	const files = libraryOf(
		{ Cup: script("import { pots } from './pots';\nconst first = pots.first.name;", '<p>{first}</p>') },
		{ 'lib/pots.js': 'export const pots = {};\n' }
	);
	const { findings } = await tryInApp(repositoryOf(files), 'server');
	expect(findings.map(({ rule }) => rule)).toEqual(
		expect.arrayContaining(['import-specifier', 'ssr-render-throws'])
	);
});
