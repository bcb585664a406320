import path from 'node:path';
import { closure, groupBy, remember } from '../base/lists.ts';
import { findUp, isUnder, relativePath } from '../base/paths.ts';
import { candidatePaths, isRelative, typeScriptSourcesOf } from '../base/resolve.ts';
import type { Import } from '../base/syntax/imports.ts';
import type { ModuleGraph } from '../base/syntax/origins.ts';
import { isPrivate, readPackage } from '../project/manifest.ts';
import type { Package } from '../project/manifest.ts';
import { fileOf, matchStar, publicTargets } from '../project/targets.ts';

/** The package that each folder belongs to. */
export class Packages {
	readonly root: string;
	private readonly byFolder = new Map<string, Package | undefined>();
	private readonly byManifest = new Map<string, Package>();

	constructor(root: string) {
		this.root = root;
	}

	of(file: string): Package | undefined {
		const folder = path.dirname(path.join(this.root, file));
		return remember(this.byFolder, folder, () => {
			const manifest = findUp(['package.json'], folder, this.root);
			return manifest
				? remember(this.byManifest, manifest, () => readPackage(path.dirname(manifest)))
				: undefined;
		});
	}

	/** The package's folder, from the root. */
	folderOf(file: string): string {
		return relativePath(this.root, this.of(file)?.dir ?? this.root);
	}
}

/** Imports among source files, resolved without any config, since none may be loadable. */
export class SourceGraph implements ModuleGraph {
	private readonly imports: Map<string, readonly Import[]>;
	readonly packages: Packages;
	private readonly byName: Map<string, string[]>;
	private readonly byPackage: Map<Package | undefined, string[]>;

	constructor(imports: Map<string, readonly Import[]>, packages: Packages) {
		this.imports = imports;
		this.packages = packages;
		this.byName = groupBy(imports.keys(), (file) => path.posix.basename(file));
		this.byPackage = groupBy(imports.keys(), (file) => packages.of(file));
	}

	importsOf(file: string): readonly Import[] {
		return this.imports.get(file) ?? [];
	}

	resolve(importer: string, specifier: string): string | undefined {
		if (isRelative(specifier)) return this.find(path.posix.join(path.posix.dirname(importer), specifier));
		const packageDir = this.packages.folderOf(importer);
		const [, alias, rest = ''] = /^([$#~][^/]*|@|src)(?:\/(.*))?$/.exec(specifier) ?? [];
		if (alias === undefined) {
			const named = [...this.byPackage.keys()].find((pkg) => pkg?.manifest.name === specifier);
			return named && this.entriesOf(named, '.')[0];
		}
		if (/^[$#]lib$/.test(alias)) return this.find(path.posix.join(packageDir, 'src/lib', rest));
		// Any other alias: the one file of the package whose path ends in what follows it.
		const matches = (this.byName.get(path.posix.basename(rest)) ?? []).filter(
			(file) => isUnder(file, packageDir) && file.endsWith(`/${rest}`)
		);
		return matches.length === 1 ? matches[0] : this.find(path.posix.join(packageDir, 'src', rest));
	}

	private find(wanted: string): string | undefined {
		const candidates = [...candidatePaths(wanted, 'source'), ...typeScriptSourcesOf(wanted)];
		return candidates.find((file) => this.imports.has(file));
	}

	/** The sources of a package's entry points, assuming that its output mirrors `src/lib` or `src`. */
	private entriesOf(pkg: Package, subpath?: string): string[] {
		const files = this.byPackage.get(pkg)!;
		const packageDir = this.packages.folderOf(files[0]!);
		const targets = publicTargets(pkg.manifest).filter(
			(target) => target.field !== 'bin' && (subpath ?? target.subpath) === target.subpath
		);
		return targets.map(fileOf).flatMap((target) => {
			const places = [
				target,
				...['src/lib', 'src'].map((folder) => target.replace(/^[^/*]+(?=\/)/, folder))
			].map((place) => path.posix.join(packageDir, place));
			const found = places.map((place) =>
				place.includes('*')
					? files.filter((file) => matchStar(place, file.replace(/(?<!\.d)\.ts$/, '.js')) !== undefined)
					: [this.find(place) ?? []].flat()
			);
			return found.find((list) => list.length > 0) ?? [];
		});
	}

	/** The files that a published package exports, directly or through re-exports. */
	publicFiles(): Set<string> {
		const published = [...this.byPackage.keys()].filter(
			(pkg): pkg is Package => pkg !== undefined && !isPrivate(pkg)
		);
		return closure(
			published.flatMap((pkg) => this.entriesOf(pkg)),
			(file) =>
				this.importsOf(file)
					.filter(({ exportsAll, names }) => exportsAll ?? names.some(({ exportedAs }) => exportedAs))
					.flatMap(({ specifier }) => this.resolve(file, specifier) ?? [])
		);
	}
}
