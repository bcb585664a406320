// What a package offers to the apps that import it.
import { kindOf } from '../../../base/file-kinds.ts';
import type { Model } from '../../../collect/files/model.ts';
import { bundlerConditions, lookUp } from '../../../collect/files/resolve.ts';
import { filesRunBy } from '../../../collect/files/server-entries.ts';

/** The file of the first of these package.json fields that leads to one. */
export const fileOfFields = ({ entries }: Model, fields: string[]): string | undefined =>
	fields.map((field) => entries.find(({ target }) => target.field === field)?.file).find(Boolean);

/** The file that a Svelte app gets when it imports the package by its name. */
export function rootFileOf(model: Model): string | undefined {
	if (!model.manifest.exports) return fileOfFields(model, ['svelte', 'module', 'main']);
	const target = lookUp(model.manifest, '.', bundlerConditions);
	return model.entries.find(({ file }) => `./${file}` === target)?.file;
}

const needsCompiler = (kind: string | undefined): boolean => kind === 'component' || kind === 'runes-module';

/** Whether anything that consumers import needs the Svelte compiler. */
export const hasSvelteFiles = ({ facts }: Model): boolean =>
	[...facts.values()].some(({ kind }) => needsCompiler(kind));

/** A compiled bundle does not. */
export const leadsToSvelteFiles = (model: Model, file: string): boolean =>
	[...filesRunBy(model, [file])].some((each) => needsCompiler(kindOf(each)));
