// Finds the files that show the library in use.
import path from 'node:path';
import { glob } from 'tinyglobby';
import { GateError } from '../../base/errors.ts';
import { groupBy, unique } from '../../base/lists.ts';
import { ancestors, contains, findUp, isFile } from '../../base/paths.ts';
import { specifiersIn } from '../../base/syntax/specifiers.ts';
import { readText } from '../../base/text.ts';
import type { BuiltCheckout, PackedPackage } from '../collector.ts';
import type { Scene } from '../server/protocol.ts';
import { isPage } from './plan.ts';
import type { AppPlan, Site } from './plan.ts';
import { fileInSite, importsPackage, siteOf } from './site-imports.ts';

type Library = Pick<AppPlan, 'name' | 'vite' | 'installedFiles'>;

const isTest = (file: string): boolean => /(^|[/._-])(tests?|spec|e2e|fixtures?|cypress)[/._-]/i.test(file);

/** Pages first and tests last, since the limit on their number cuts from the end. */
export async function findExamples(
	{ analyser, pathOf }: PackedPackage,
	checkout: BuiltCheckout,
	{ name, vite, installedFiles }: Library
): Promise<{ examples: Scene[]; sites: Site[] }> {
	const { project, root } = checkout.pkg;
	const chosen = await chosenExamples(checkout);
	const candidates = (chosen ?? (await componentsOfRepository(checkout))).filter(
		(file) => !installedFiles[file] && (isPage(file) || !path.basename(file).startsWith('+'))
	);
	const siteDirOf = (file: string): string =>
		path.dirname(findUp(['package.json'], path.dirname(file), root) ?? project.document.file);
	const bySite = groupBy(candidates, siteDirOf);
	const texts = new Map(candidates.map((file) => [file, readText(file)]));
	// A site's config is loaded only if the site may use the library.
	const mayUse = ([dir, files]: [string, string[]]): boolean =>
		chosen !== undefined ||
		contains(dir, project.dir) ||
		contains(project.dir, dir) ||
		files.some((file) => texts.get(file)!.includes(name));
	const used = [...bySite].filter(mayUse);
	const dirs = unique([project.dir, ...used.map(([dir]) => dir)]);
	const sites =
		used.length > 0
			? await analyser.ask('describeSites', { dirs, vite }, "reading the sites' aliases")
			: [{ dir: project.dir, aliases: [] }];

	const usesLibrary = (file: string): boolean =>
		specifiersIn(texts.get(file)!).some(
			(specifier) =>
				importsPackage(specifier, name) ||
				(fileInSite(specifier, file, siteOf(file, sites)) ?? '') in installedFiles
		);
	const files = used.flatMap(([, all]) => {
		const users = new Set(chosen ? all : all.filter(usesLibrary));
		// A page may use the library through the site's other components.
		return users.size > 0 ? all.filter((file) => users.has(file) || isPage(file)) : [];
	});
	const rank = (file: string): number => (isTest(pathOf(file)) ? 2 : Number(!isPage(file)));
	return {
		sites,
		examples: files
			.sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1))
			.map((file) => ({
				file,
				layouts: layoutsOf(file, siteDirOf(file)),
				isExample: true,
				mayMisuse: isTest(pathOf(file))
			}))
	};
}

async function chosenExamples({ options: { examples }, pkg }: BuiltCheckout): Promise<string[] | undefined> {
	if (!examples) return undefined;
	const patterns = [examples].flat();
	if (patterns.join().toLowerCase() === 'none') return [];
	const matches = await glob(patterns, {
		cwd: pkg.project.dir,
		absolute: true,
		ignore: ['**/node_modules/**']
	});
	const files = matches.filter((file) => file.endsWith('.svelte')).map((file) => path.normalize(file));
	if (files.length === 0)
		throw new GateError(
			`examples is ${patterns.join(', ')}, which matches no .svelte file from ${pkg.pathOf('.')}.`
		);
	return files;
}

/** Not those that git ignores, such as build outputs. */
async function componentsOfRepository({ pkg: { root, outputs } }: BuiltCheckout): Promise<string[]> {
	const files = outputs.repository
		? await outputs.repository.filesNotIgnored('*.svelte')
		: await glob('**/*.svelte', { cwd: root, ignore: ['**/node_modules/**', '**/dist/**'] });
	return unique(
		files.filter((file) => !file.includes('node_modules/')).map((file) => path.join(root, file))
	).filter(isFile);
}

/** Outermost first. A component beside a page is shown inside the same layouts. */
const layoutsOf = (file: string, site: string): string[] =>
	ancestors(path.dirname(file), site)
		.map((folder) => path.join(folder, '+layout.svelte'))
		.filter(isFile)
		.reverse();
