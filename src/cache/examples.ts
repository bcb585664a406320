// Examples are inputs of a result, also where the build never reads them.
import path from 'node:path';
import type { Repository } from '../base/git/repository.ts';
import { digest } from '../base/hash.ts';
import { isUnder } from '../base/paths.ts';
import { codeBlocks } from '../base/syntax/markdown.ts';
import type { PreviousBuild } from '../build/incremental/previous-build.ts';
import type { GatedPackage, PlannedPackage } from '../project/plan/planned-package.ts';
import { ownerOf } from './inputs.ts';
import type { InputScope } from './inputs.ts';
import type { CacheOptions } from './result-cache.ts';

const readmePrefix = 'the examples of ';

/** Adds the other workspace packages that have examples, and the READMEs' `svelte` blocks. The rest of a README stays no input. */
export async function withExamples(
	scope: InputScope,
	pkg: GatedPackage,
	{ app, examples }: Pick<CacheOptions, 'app' | 'examples'>,
	repository: Repository,
	commit: string
): Promise<InputScope> {
	const name = pkg.publication.manifest.name;
	if (examples)
		return [examples].flat().some((glob) => glob.includes('..')) ? { ...scope, others: [] } : scope;
	if (!name) return scope;
	const places = [
		...['.', pkg.pathOf('.')].map((folder) => `:(literal,icase)${path.posix.join(folder, 'README.md')}`),
		...(app !== 'off' && scope.others.length > 0 ? [':(glob)**/*.svelte'] : [])
	];
	const files = await repository.filesContaining([`'${name}`, `"${name}`], commit, places);
	const sites = new Set(files.filter((file) => file.endsWith('.svelte')).map(ownerOf(scope)));
	const readmes: [string, string][] = [];
	for (const file of files.filter((each) => !each.endsWith('.svelte'))) {
		const text = await repository.git(['show', `${commit}:${file}`]);
		// Findings in a block have its line.
		const blocks = codeBlocks(text, 'svelte').map(({ code, offset }) => [
			code,
			text.slice(0, offset).split('\n').length
		]);
		if (blocks.length > 0) readmes.push([readmePrefix + file, digest(blocks)]);
	}
	return { ...scope, readmes, others: scope.others.filter(({ folder }) => !sites.has(folder)) };
}

/** Whether a build of known steps would write the same after these inputs changed. */
export function areOnlyExamples(
	changed: string[],
	{ plan, pathOf }: PlannedPackage,
	{ sources }: InputScope,
	{ emitRecord }: PreviousBuild
): boolean {
	// Why a declaration is missing is known only from what the packager prints.
	if (emitRecord && emitRecord.withErrors.length > 0) return false;
	const read = new Set([...Object.keys(emitRecord?.read ?? {}), ...(emitRecord?.absent ?? [])].map(pathOf));
	const isExample = (file: string): boolean =>
		file.startsWith(readmePrefix) ||
		(file.endsWith('.svelte') && !read.has(file) && !sources.some((folder) => isUnder(file, folder)));
	return plan.packagers.length > 0 && changed.every(isExample);
}
