// Where an example's own site would look for what the example imports.
import path from 'node:path';
import { contains, isFile } from '../../base/paths.ts';
import { candidatePaths, isRelative, typeScriptSourcesOf } from '../../base/resolve.ts';
import type { Alias, Site } from './plan.ts';

export const importsPackage = (specifier: string, name: string): boolean =>
	specifier === name || specifier.startsWith(`${name}/`);

/** The deepest site that holds the file, or else the first. */
export const siteOf = (file: string, sites: Site[]): Site | undefined =>
	sites.filter(({ dir }) => contains(dir, file)).sort((a, b) => b.dir.length - a.dir.length)[0] ?? sites[0];

function applyAlias({ find, replacement, isPattern }: Alias, specifier: string): string | undefined {
	if (!isPattern)
		return importsPackage(specifier, find) ? replacement + specifier.slice(find.length) : undefined;
	const pattern = new RegExp(find);
	return pattern.test(specifier) ? specifier.replace(pattern, replacement) : undefined;
}

/** The file that a relative specifier or an alias leads to. */
export function fileInSite(
	specifier: string,
	importer: string,
	site: Site | undefined,
	exists = isFile
): string | undefined {
	const wanted = isRelative(specifier)
		? [path.resolve(path.dirname(importer), specifier)]
		: (site?.aliases ?? []).flatMap((alias) => applyAlias(alias, specifier) ?? []);
	const found = wanted
		.filter((each) => path.isAbsolute(each))
		.flatMap((each) => [each, ...typeScriptSourcesOf(each), ...candidatePaths(each, 'vite')])
		.find((each) => exists(each));
	return found && path.normalize(found);
}
