import { script } from '../../support/library.ts';
import { toolchains } from '../../support/toolchains.ts';
import {
	becameAny,
	glazeLibrary,
	inTsc,
	inViteBuild,
	members,
	plainTile,
	tileApp,
	tileLibrary
} from './fixtures.ts';

const onKit = (code, markup) => ({
	app: tileApp,
	library: tileLibrary(
		script(code, markup),
		{},
		{
			peerDependencies: {
				svelte: '^5.0.0',
				'@sveltejs/kit': `^${toolchains.kit2['@sveltejs/kit']} || ^3.0.0`
			}
		}
	)
});

export const writeRange = {
	advice: /`("(?:svelte|@sveltejs\/kit)": .+?)`/,
	follow: (author, text) =>
		author.edit('package.json', ({ peerDependencies }) => Object.assign(peerDependencies, members(text)))
};

export const rangeWitnesses = {
	'kit-range-too-low': {
		consumer: 'oldest kit build',
		...onKit("import { match } from '$app/paths';", '<p title={typeof match}>celadon</p>'),
		breaks: /"match" is not exported/
	},
	'kit-export-removed': {
		consumer: 'newest kit build',
		...onKit("import { page } from '$app/stores';", '<p title={$page.url.pathname}>celadon</p>'),
		breaks: /app_stores_removed/,
		...writeRange
	},
	'peer-range-too-narrow': {
		...inViteBuild,
		install: 'npm',
		library: tileLibrary(plainTile, {}, { peerDependencies: { svelte: `>${toolchains.svelte5.svelte}` } }),
		breaks: /ERESOLVE/,
		...writeRange
	},
	'peer-range-too-low:svelte-3': {
		consumer: 'webpack',
		app: tileApp,
		oldestSvelte: true,
		library: tileLibrary(
			'<svelte:element this={"p"}>celadon</svelte:element>\n',
			{},
			{ peerDependencies: { svelte: '^3.46.6 || ^4.0.0 || ^5.0.0' } }
		),
		breaks: /Valid <svelte:\.\.\.> tag names/
	},
	'peer-range-too-low:types': {
		...inTsc,
		oldestSvelte: true,
		library: glazeLibrary({
			'lib/index.d.ts':
				"import type { Attachment } from 'svelte/attachments';\nexport declare function glaze(): Attachment;\n"
		}),
		breaks: becameAny
	},
	'await-needs-flag': {
		...inViteBuild,
		library: tileLibrary(
			"<p>{await 'celadon'}</p>\n",
			{ 'svelte.config.js': 'export default { compilerOptions: { experimental: { async: true } } };\n' },
			{ peerDependencies: { svelte: '^5.36.0' } }
		),
		breaks: /experimental_async/,
		advice: /`\{#await\}` block/,
		follow: (author) =>
			author.replace('lib/Tile.svelte', "{await 'celadon'}", "{#await 'celadon' then glaze}{glaze}{/await}")
	}
};
