// Which files an import path can mean when it leaves out an extension or `/index`.
import { isTypeScript } from './file-kinds.ts';
import { normalise } from './paths.ts';

const filesThenFolders = (...extensions: string[]): string[] => [
	...extensions,
	...extensions.map((extension) => `/index${extension}`)
];

/** What each tool appends to a path, in the order that it tries them. */
export const suffixes = {
	vite: ['', ...filesThenFolders('.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json')],
	/** What Vite does not try, but an author may expect it to. */
	unsupported: filesThenFolders('.svelte', '.cjs'),
	/** Node's `require`, and `node <path>`. */
	require: ['', ...filesThenFolders('.js')],
	/** The `main`, `module` and `svelte` fields of package.json. */
	mainField: ['', ...['.js', '.mjs', '.json'].flatMap((extension) => filesThenFolders(extension))],
	/** Its `types` and `typings` fields. */
	typesField: ['', ...['.d.ts', '.ts'].flatMap((extension) => filesThenFolders(extension))],
	/** Sources and configs, which are JavaScript or TypeScript. */
	source: ['', ...filesThenFolders('.js', '.ts')]
};

/** The paths to try for `wanted`, normalised and in order. */
export const candidatePaths = (wanted: string, order: keyof typeof suffixes): string[] =>
	suffixes[order].map((suffix) => normalise(wanted + suffix));

/** The TypeScript sources that an import of a `.js`, `.mjs` or `.cjs` file may mean. */
export function typeScriptSourcesOf(file: string): string[] {
	const [, stem, format] = /^(.*)\.([cm]?)jsx?$/.exec(file) ?? [];
	return stem === undefined ? [] : [`${stem}.${format}ts`, ...(format ? [] : [`${stem}.tsx`])];
}

/** The files in which TypeScript looks for the types of `file`. */
export function declarationsOf(file: string): string[] {
	const [, stem, format] = /^(.*)\.([cm]?)[jt]sx?$/.exec(file) ?? [];
	if (stem !== undefined)
		return [
			`${stem}.d.${format}ts`,
			`${stem}.${format}ts`,
			`${stem}.tsx`,
			...(isTypeScript(file) ? [file] : [])
		];
	return [
		`${file}.d.ts`,
		`${file}.ts`,
		file.replace(/\.(\w+)$/, '.d.$1.ts'),
		`${file}/index.d.ts`,
		`${file}/index.ts`
	]
		.filter((name) => name !== file)
		.map(normalise);
}

export const isRelative = (specifier: string): boolean => /^\.\.?($|[/?#])/.test(specifier);
