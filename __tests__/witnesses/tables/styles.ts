import { script } from '../../support/library.ts';
import { builtLibrary, plainTile, styledApp, tileLibrary, unstyled } from './fixtures.ts';

const styled = (attributes, css, markup = plainTile) => `${markup}<style${attributes}>\n${css}\n</style>\n`;
const inStyledApp = { consumer: 'vite build', app: styledApp() };

export const styleWitnesses = {
	'style-language': {
		...inStyledApp,
		settings: { preprocess: true },
		library: tileLibrary(styled(' lang="less"', 'p { color: green; }')),
		breaks: /Preprocessor dependency "less" not found/,
		advice: /remove the attribute/,
		follow: (author) => author.replace('lib/Tile.svelte', ' lang="less"', '')
	},
	'style-language:unreadable': {
		...inStyledApp,
		library: builtLibrary(styled(' lang="scss"', '$glaze: green;\np { color: $glaze; }'), {
			'svelte.config.js': 'export default {};\n'
		}),
		breaks: /css_expected_identifier/,
		advice: /Add `(.+?)` to the Svelte config/,
		follow: (author, call) =>
			author.write({
				'svelte.config.js': `import { vitePreprocess } from '@sveltejs/vite-plugin-svelte';\nexport default { preprocess: ${call} };\n`
			})
	},
	'style-tailwind': {
		...inStyledApp,
		library: tileLibrary(styled('', 'p { @apply text-[green]; }')),
		breaks: unstyled,
		advice: /plain CSS/,
		follow: (author) => author.replace('lib/Tile.svelte', '@apply text-[green]', 'color: green')
	},
	'style-global': {
		consumer: 'vite build',
		app: {
			...styledApp('h1'),
			'App.svelte': script("import { Tile } from 'kiln';", '<h1>Pots</h1><Tile />')
		},
		library: tileLibrary(styled(' global', 'h1 { color: green; }')),
		breaks: unstyled,
		advice: /`:global\(/,
		follow: (author) => author.replace('lib/Tile.svelte', 'h1', ':global(h1)')
	}
};
