import { ruleCases } from '../support/rule-cases.ts';

const npm11 = { packageManager: 'npm@11.19.1' };
const components = { 'lib/Tile.svelte': '<hr />\n' };

ruleCases({
	'a glob with no folder packs nested components': {
		files: components,
		manifest: { ...npm11, files: ['lib/index.*', '*.svelte'] },
		finds: [
			['warning files-pattern "*.svelte"', /Rule\.svelte.*Tile\.svelte.*"lib\/\*\*\/\*\.svelte" in its place/]
		]
	},
	'the glob is still needed for a file at the root': {
		files: { 'Top.svelte': '<hr />\n', 'lib/top.js': "export { default } from '../Top.svelte';\n" },
		manifest: { ...npm11, files: ['lib/*.js', 'lib/*.ts', '*.svelte'] },
		finds: [['warning files-pattern "*.svelte"', /beside it/]]
	},
	'a glob with no folder, where another pattern packs the same files': {
		files: components,
		manifest: { ...npm11, files: ['lib', '*.svelte', '!lib/**/*.test.*'] },
		finds: []
	},
	'a glob with no folder packs only what no entry reaches': {
		files: { 'lib/_notes.md': '' },
		manifest: { ...npm11, files: ['lib/index.*', 'lib/*.svelte', '*.md'] },
		finds: []
	},
	'a file is included again after an exclusion': {
		files: { 'lib/shed/clay.js': 'export {};\n' },
		manifest: { ...npm11, files: ['lib', '!lib/shed', 'lib/shed/clay.js'] },
		finds: [['warning files-pattern "!lib/shed"', /clay\.js.*Bun/]]
	},
	"the project's own npm 12 leaves the component out": {
		manifest: {
			devEngines: { packageManager: { name: 'npm', version: '^12.0.0' } },
			files: ['lib/index.*', '*.svelte']
		},
		finds: ['error import-unpacked lib/index.js:1:21']
	}
});
