// Which shipped files end up in a browser, as opposed to those of preprocessors, plugins, commands and servers.
import { isBuiltin } from 'node:module';
import { kindOf } from '../../../base/file-kinds.ts';
import type { Entry } from '../../../collect/files/entries.ts';
import { componentsOf } from '../../../collect/files/model.ts';
import type { Model } from '../../../collect/files/model.ts';
import { bundlerConditions, lookUp } from '../../../collect/files/resolve.ts';
import type { Edge } from '../../../collect/files/resolve.ts';
import { filesRunBy, isForBrowsers } from '../../../collect/files/server-entries.ts';

const toolName =
	/(^|[/.-])(server|ssr|node|cli|bin|vite|rollup|webpack|plugins?|preprocess(ors?)?|config|hooks\.server)($|[/.-])/;
const serverFile = /(^|\/)server\/|(^|[/.])(server|remote)\.[^/]+$/;
const serverModule = /^(\$app\/(server|env\/private)|\$env\/\w+\/private|svelte\/server|vite|magic-string)$/;
const svelteRuntime = /^svelte($|\/(?!compiler|server|package\.json))/;

/** The files that load with a component, or with an entry that is meant for browsers. */
export function browserFiles(model: Model): Set<string> {
	const components = componentsOf(model);
	const entries = model.entries.filter((entry) => isBrowserEntry(model, entry, components.length > 0));
	const roots = [...components, ...entries.map(({ file }) => file)];
	return filesRunBy(
		model,
		roots.filter((file) => !serverFile.test(file))
	);
}

/** A file that says by its name or its imports that only a server calls it, whichever entry exports it. */
export const isServerCode = (model: Model, file: string): boolean =>
	serverFile.test(file) || importsOf(model, file).some(needsServer);

const needsServer = ({ specifier }: Edge): boolean => isBuiltin(specifier) || serverModule.test(specifier);

const importsOf = (model: Model, file: string): Edge[] =>
	(model.edgesFrom.get(file) ?? []).filter(({ kind }) => kind === 'static');

function isBrowserEntry(model: Model, entry: Entry, hasComponents: boolean): boolean {
	const { file, subpath, target } = entry;
	const isChosen = model.manifest.exports
		? target.field === 'exports' && lookUp(model.manifest, subpath, bundlerConditions) === `./${file}`
		: /^(svelte|browser|module|main)$/.test(target.field);
	if (!isChosen || !/module$/.test(kindOf(file) ?? '') || toolName.test(subpath)) return false;
	if (isForBrowsers(entry) || target.conditions.includes('browser')) return true;

	const files = [...filesRunBy(model, [file])];
	if (files.some((each) => /^(component|runes-module)$/.test(kindOf(each) ?? ''))) return true;
	const imports = files.flatMap((each) => importsOf(model, each));
	const compiles = ({ specifier, names }: Edge): boolean =>
		specifier === 'svelte/compiler' && names.some(({ name }) => name !== 'VERSION');
	if (imports.some((edge) => needsServer(edge) || compiles(edge))) return false;
	// The packager's template gives a preprocessor the `svelte` condition too, so that alone says little.
	return (
		imports.some(({ specifier }) => svelteRuntime.test(specifier)) ||
		(hasComponents && target.conditions.includes('svelte'))
	);
}
