// The library `kiln`, in the forms that the witnesses start from, and the apps that use it.
import { compilerOptions, packagedFiles, script, sourceFiles } from '../../support/library.ts';

export const root = { types: './lib/index.d.ts', svelte: './lib/index.js', default: './lib/index.js' };

export const tileTypes =
	"import type { Component } from 'svelte';\nexport declare const Tile: Component<{ size?: number }>;\n";
export const glazeTypes = 'export declare function glaze(): string;\n';
export const glazeCode = "export const glaze = () => 'celadon';\n";
export const exportTile = "export { default as Tile } from './Tile.svelte';\n";

const shipped = (files, manifest) =>
	sourceFiles({ 'lib/Rule.svelte': null, ...files }, { exports: { '.': root }, ...manifest });

/** Ships the source of the component `Tile`. A module `glaze.js` is there for it to import. */
export const tileLibrary = (tile, files = {}, manifest = {}) =>
	shipped(
		{
			'lib/index.js': exportTile,
			'lib/index.d.ts': tileTypes,
			'lib/Tile.svelte': tile,
			'lib/glaze.js': glazeCode,
			...files
		},
		manifest
	);

/** Ships the function `glaze` and no component, so that Node can load it. */
export const glazeLibrary = (files = {}, manifest = {}) =>
	shipped(
		{
			'lib/index.js': "export { glaze } from './glaze.js';\n",
			'lib/index.d.ts': glazeTypes,
			'lib/glaze.js': glazeCode,
			...files
		},
		manifest
	);

/** The component `Tile`, built by svelte-package. */
export const builtLibrary = (tile, files = {}, manifest = {}) =>
	packagedFiles(
		{ 'src/lib/Rule.svelte': null, 'src/lib/index.ts': exportTile, 'src/lib/Tile.svelte': tile, ...files },
		manifest
	);

export const tsconfig = (options) => ({
	'tsconfig.json': { compilerOptions: { ...compilerOptions, ...options } }
});

export const plainTile = '<p>celadon</p>\n';

/** A component that shows what `glaze` gives. */
export const tileWith = (code) => script(code, '<p>{glaze()}</p>');
export const tileImporting = (specifier) => tileWith(`import { glaze } from '${specifier}';`);

/** The page must eventually evaluate the expression to `wanted`. */
export const pageCheck = (expression, wanted) => ({
	'check.js': `export default async () => {
	const found = await (${expression});
	if (found !== ${JSON.stringify(wanted)}) throw new Error('The page has ' + JSON.stringify(found));
};\n`
});

const showsGlaze = pageCheck('document.body.textContent.trim()', 'celadon');

export const tileApp = { 'App.svelte': script("import { Tile } from 'kiln';", '<Tile />'), ...showsGlaze };

/** Also expects the element to be green. */
export const styledApp = (selector = 'p') => ({
	...tileApp,
	...pageCheck(`getComputedStyle(document.querySelector('${selector}')).color`, 'rgb(0, 128, 0)')
});
export const unstyled = /The page has "rgb\(0, 0, 0\)"/;

const assertGlaze = "if (glaze() !== 'celadon') throw new Error('The glaze is ' + glaze());\n";

/** Uses `glaze` in each kind of consumer. In `use.ts`, a type that has become `any` leaves the directive unused. */
export const glazeApp = (specifier = 'kiln') => ({
	'App.svelte': tileImporting(specifier),
	...showsGlaze,
	'use.js': `import { glaze } from '${specifier}';\n${assertGlaze}`,
	'use.cjs': `const { glaze } = require('${specifier}');\n${assertGlaze}`,
	'use.ts': `import { glaze } from '${specifier}';\n// @ts-expect-error\nglaze().noSuchMember;\n`
});
export const becameAny = /use\.ts.*Unused '@ts-expect-error'/;

export const inViteBuild = { consumer: 'vite build', app: tileApp };
export const inNode = { consumer: 'node import', app: glazeApp() };
export const inTsc = { consumer: 'tsc bundler', app: glazeApp() };

export const esmEnv = { 'esm-env': '^1.2.2' };

/** Parses quoted members of an object, such as `"a": 1`. */
export const members = (text) => JSON.parse(`{${text}}`);
