import fs from 'node:fs';
import path from 'node:path';
import { leftOutOfCheckout } from '../base/git/checked-out.ts';
import { isOwnTarball } from '../base/git/own-tarball.ts';
import { Repository } from '../base/git/repository.ts';
import type { Snapshot } from '../base/git/snapshot.ts';
import { unique, uniqueBy } from '../base/lists.ts';
import { ancestors, isFile, listTree } from '../base/paths.ts';
import { findBrowser } from '../base/process/browser.ts';
import { bundleIdentity } from '../base/process/bundle.ts';
import type { Host } from '../base/process/bundle.ts';
import { run } from '../base/process/run.ts';
import { stampOf } from '../base/stamp.ts';
import { specifiersIn } from '../base/syntax/specifiers.ts';
import { readText } from '../base/text.ts';
import type { PreviousBuild } from '../build/incremental/previous-build.ts';
import { configFilesOf, configReadsFiles } from '../project/config-files.ts';
import { consumerFields, dependencyNames, packageNameOf } from '../project/manifest.ts';
import { pnpmfilesOf } from '../project/packing/pnpmfiles.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import { withExamples } from './examples.ts';
import { hashInputs } from './inputs.ts';
import type { InputScope } from './inputs.ts';
import { makeKey } from './key.ts';
import type { CacheKey, KeyMaterial } from './key.ts';
import type { CacheOptions } from './result-cache.ts';

/** Jobs write tokens into these. They decide what is installed, which the key covers by itself. */
const registrySettings = /(^|\/)(\.npmrc|\.yarnrc(\.yml)?|bunfig\.toml)$/;

const checkOptions: Record<string, (options: CacheOptions) => unknown> = {
	'the typecheck option': ({ typecheck }) => typecheck,
	'the app and examples options': ({ app, examples }) => [app, examples],
	'the size option and limits': ({ size, sizeLimits }) => [size, sizeLimits],
	'the presence of a browser': ({ app }) => ['auto', 'browser'].includes(app) && findBrowser() !== undefined
};

/** The parts of the key that only the checks read, so that the outputs stand. */
export const checkParts = Object.keys(checkOptions);

const memberVersions = 'the versions of workspace dependencies';
const dirtyFiles = 'files that may be dirty';
const ignoredFiles = 'ignored files that the build reads or ships';

/** The parts that stand for files of the repository, so that a change to them is an edit like any other. */
export const fileParts = [memberVersions, dirtyFiles, ignoredFiles];

/** The parts that say which packages are installed. */
export const installParts = ['the lockfile', 'the installed packages', 'dependencies that no lockfile lists'];

export async function keyMaterialOf(
	pkg: GatedPackage,
	options: CacheOptions,
	{ repository, snapshot: { head, dirty }, host }: { repository: Repository; snapshot: Snapshot; host: Host }
): Promise<KeyMaterial> {
	const { project, plan } = pkg;
	const [inputs, leftovers, leftOut, buildNode] = await Promise.all([
		inputsAt(pkg, options, repository, head),
		leftoverPart(pkg),
		leftOutOfCheckout(repository, head),
		buildNodeVersion(project, host)
	]);
	const members = new Set(pkg.dependencies.map((each) => each.project.dir));
	const versions = [...project.installed].map(([name, { dir, version }]) => ({
		name,
		version,
		isMember: members.has(dir)
	}));
	return {
		name: project.manifest.name,
		folder: pkg.pathOf('.'),
		commit: head,
		inputs,
		cacheConfig: options['cache-config'],
		parts: {
			'svelte-gate': bundleIdentity().hash,
			'the platform': [process.platform, process.arch],
			'the Node version': [process.version, buildNode].map((version) => version.split('.')[0]),
			'the package manager': project.lister,
			'the pnpmfile': (await pnpmfilesOf(project, pkg.member.workspace)).map(stampOf),
			'the build command': [...plan.steps, ...plan.afterwards].map(({ text }) => text),
			'the folder to publish': pkg.pathOf(pkg.publication.dir),
			...Object.fromEntries(Object.entries(checkOptions).map(([part, read]) => [part, read(options)])),
			'what is checked out of submodules and LFS': leftOut,
			'the lockfile': lockfilePathsOf(project.dir, repository.root).map(stampOf),
			'the installed packages': versions.filter(({ isMember }) => !isMember),
			[memberVersions]: versions.filter(({ isMember }) => isMember),
			'dependencies that no lockfile lists': unlockedDependencies(project, repository.root),
			...leftovers,
			[dirtyFiles]: [...dirty]
				.filter(([file]) => !registrySettings.test(file))
				.map(([file, { stamp }]) => [file, stamp])
		}
	};
}

/** The packages that the configs and the shipped files import, and those that TypeScript read. */
export function importedPackages(
	{ project }: GatedPackage,
	{ analysis, emitRecord }: PreviousBuild
): string[] {
	const specifiers = [
		...configFilesOf(project.dir).flatMap((file) => specifiersIn(readText(file))),
		...[...analysis.values()].flatMap(({ imports }) => imports.map(({ specifier }) => specifier)),
		...Object.keys(emitRecord?.read ?? {}).flatMap((file) => file.split('node_modules/').slice(1).slice(-1))
	];
	return unique(specifiers.filter((each) => /^[@\w]/.test(each)).map(packageNameOf)).sort();
}

/** Their code is run, and without a lockfile's checksum the version does not say what that code is. */
function unlockedDependencies({ dir, manifest, installed }: Project, root: string): string[][] {
	const names = dependencyNames(manifest, consumerFields).filter(
		(name) => !/^(svelte|@sveltejs\/kit)$/.test(name) && installed.get(name)?.dir.includes('node_modules')
	);
	if (names.length === 0) return [];
	const ofNpm = ancestors(dir).map((folder) => path.join(folder, 'node_modules/.package-lock.json'));
	const locks = [...lockfilePathsOf(dir, root), ...ofNpm].filter(isFile).map((file) => fs.readFileSync(file));
	return names
		.filter((name) => !locks.some((lock) => lock.includes(name)))
		.map((name) => installed.get(name)!.dir)
		.flatMap((folder) => listTree(folder).map((file) => [file, stampOf(path.join(folder, file))]));
}

async function leftoverPart({ outputs, plan, project }: GatedPackage): Promise<KeyMaterial['parts']> {
	const files = (await outputs.leftovers(plan)).filter((file) => !isOwnTarball(path.join(project.dir, file)));
	return {
		[ignoredFiles]: files.map((file) => [file, stampOf(path.join(project.dir, file))])
	};
}

/** A build may write an ignored file that counts as an input. The next run here starts with it, and a fresh clone without. */
export async function keysAfterBuild(pkg: GatedPackage, before: KeyMaterial): Promise<CacheKey[]> {
	const after = { ...before, parts: { ...before.parts, ...(await leftoverPart(pkg)) } };
	return uniqueBy([before, after].map(makeKey), ({ config }) => config);
}

/** In the action, the Node that builds is the job's and not the one that runs us. */
async function buildNodeVersion(project: Project, host: Host): Promise<string> {
	// The CLI was itself started by the `node` on the path.
	if (host === 'cli') return process.version;
	const { output } = await run(['node', '--version'], { cwd: project.dir, env: project.env, seconds: 30 });
	return output.trim();
}

/** What the package's build can read, where that is known: any other command than the packager may read anything. */
export function inputScopeOf(
	pkg: GatedPackage,
	options: Pick<CacheOptions, 'typecheck'>
): InputScope | undefined {
	const { member, dependencies } = pkg;
	const built = [pkg, ...dependencies.filter(({ needsBuild }) => needsBuild)];
	if (options.typecheck || built.some(({ plan, project }) => !plan.known || configReadsFiles(project.dir)))
		return undefined;

	const used = [pkg, ...dependencies].map(({ pathOf }) => pathOf('.'));
	const members = (member.workspace?.members ?? []).map(({ dir, manifest }) => ({
		folder: pkg.pathOf(dir),
		name: manifest.name
	}));
	return {
		used,
		others: members.filter(({ folder }) => !used.includes(folder)),
		// A dependency's config is never loaded, so any of its folders may be its library.
		sources: [...pkg.outputs.sources(pkg.plan).map(pkg.pathOf), ...used.slice(1)]
	};
}

type ScopeOptions = Pick<CacheOptions, 'typecheck' | 'app' | 'examples'>;

export async function inputsAt(
	pkg: GatedPackage,
	options: ScopeOptions,
	repository: Repository,
	commit: string
): Promise<string | undefined> {
	const scope = await inputScopeAt(pkg, options, repository, commit);
	return scope && hashInputs(repository, commit, scope);
}

/** What the build and the app can read in a commit. */
export async function inputScopeAt(
	pkg: GatedPackage,
	options: ScopeOptions,
	repository: Repository,
	commit: string
): Promise<InputScope | undefined> {
	const scope = inputScopeOf(pkg, options);
	return scope && withExamples(scope, pkg, options, repository, commit);
}
