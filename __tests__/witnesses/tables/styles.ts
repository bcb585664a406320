import { script } from '../../support/library.ts';
import { builtLibrary, pageCheck, plainTile, styledApp, tileApp, tileLibrary, unstyled } from './fixtures.ts';

const styled = (attributes, css, markup = plainTile) => `${markup}<style${attributes}>\n${css}\n</style>\n`;
const dots = '<svg xmlns="http://www.w3.org/2000/svg"/>\n';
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
	'style-import-undeclared': {
		...inStyledApp,
		library: tileLibrary(script("import './tile.css';", plainTile), {
			'lib/tile.css': "@import 'leaflet/dist/leaflet.css';\np { color: green; }\n"
		}),
		breaks: /leaflet\/dist\/leaflet\.css/,
		advice: /Add "(.+?)" to "(dependencies)"/,
		follow: (author, name, field) => author.set({ [field]: { [name]: '*' } })
	},
	'style-url-from-root': {
		consumer: 'vite build',
		app: {
			...tileApp,
			...pageCheck(
				`fetch(getComputedStyle(document.querySelector('p')).backgroundImage.slice(5, -2)).then(({ status }) => status)`,
				200
			)
		},
		library: tileLibrary(styled('', 'p { background: url(/dots.svg); }'), { 'static/dots.svg': dots }),
		breaks: /404 .*dots\.svg/,
		advice: /Copy static\/dots\.svg beside this file, and write `(.+?)`/,
		follow(author, url) {
			author.write({ 'lib/dots.svg': dots });
			author.replace('lib/Tile.svelte', 'url(/dots.svg)', url);
		}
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
