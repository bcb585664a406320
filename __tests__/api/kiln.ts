// Releases of the library `kiln`, with declarations written by hand so that no packager runs.
import { archive, copiedFiles, repository, sourceFiles } from '../support/library.ts';

/** Exports one function for each name. */
export const exporting = (...names) => ({
	'lib/Rule.svelte': null,
	'lib/index.js': names.map((name) => `export function ${name}() {}\n`).join(''),
	'lib/index.d.ts': names.map((name) => `export declare function ${name}(): void;\n`).join('')
});

export const tarball = (files, manifest) => archive(sourceFiles(files, manifest));

/** The files where a copied library has its sources. */
export const inSource = (files) =>
	Object.fromEntries(Object.entries(files).map(([name, text]) => [name.replace(/^lib\//, 'src/lib/'), text]));

/** Without a toolchain, TypeScript never starts: the gate is several times quicker, and compares names only. */
export const untooled = (files, manifest, extraCode) =>
	repository(copiedFiles(files, manifest, extraCode), null);

export const changeset = (name, bump) => `---\n'${name}': ${bump}\n---\n\nA change.\n`;

export const changesOf = ({ packages: [{ api }] }) =>
	api?.changes.map(({ needs, kind, name }) => `${needs} ${kind} ${name}`);

/** Why the comparison was skipped, if it was. */
export const skipOf = ({ skipped }) =>
	skipped.find(({ check }) => check === 'the comparison of the public API')?.reason;
