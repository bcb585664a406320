import { glazeCode, glazeLibrary, inNode, plainTile, tileApp, tileLibrary } from './fixtures.ts';

// The gate must judge as npm 11 does, whichever npm runs the tests.
const packageManager = 'npm@11.19.1';

export const packingWitnesses = {
	'files-pattern': ['npm 12', 'bun'].map((packedBy) => ({
		title: `packed by ${packedBy}`,
		packedBy,
		library: tileLibrary(plainTile, {}, { packageManager, files: ['lib/index.*', '*.svelte'] }),
		consumer: 'vite server render',
		app: tileApp,
		breaks: /Tile\.svelte/,
		advice: /Write (".+?") in its place/,
		follow: (author, pattern) => author.replace('package.json', '"*.svelte"', pattern)
	})),
	'files-pattern:excluded': {
		...inNode,
		packedBy: 'bun',
		library: glazeLibrary(
			{ 'lib/index.js': "export { glaze } from './shed/glaze.js';\n", 'lib/shed/glaze.js': glazeCode },
			{ packageManager, files: ['lib', '!lib/shed', 'lib/shed/glaze.js'] }
		),
		breaks: /Cannot find module .*glaze\.js/,
		advice: /Remove "(.+?)"/,
		follow: (author, pattern) =>
			author.edit('package.json', ({ files }) => files.splice(files.indexOf(pattern), 1))
	}
};
