// Imports by name that a consumer's install does not provide. Svelte and Kit have rules of their own.
import { isKitModule } from '../../../collect/files/model.ts';
import type { Model } from '../../../collect/files/model.ts';
import type { Edge } from '../../../collect/files/resolve.ts';
import { declares, packageNameOf, typesPackageOf } from '../../../project/manifest.ts';
import { matchStar } from '../../../project/targets.ts';

export interface UndeclaredImport extends Edge {
	name: string;
	/** Rather than a package. */
	isAlias: boolean;
	/** A package is reported only where it does most harm: in code, then in a caught import, then in types. */
	priority: number;
}

export function undeclaredImports(model: Model): UndeclaredImport[] {
	const { manifest } = model;
	const isProvided = (name: string, { specifier, kind }: Edge): boolean =>
		name === 'svelte' ||
		isKitModule(specifier) ||
		declares(manifest, name) ||
		(name === '~icons' && declares(manifest, 'unplugin-icons')) ||
		(kind === 'type' && declares(manifest, typesPackageOf(name)));
	return model.edges.flatMap((edge) => {
		const { resolution, specifier, kind, optional } = edge;
		if (resolution.kind !== 'package' || isProvided(resolution.name, edge)) return [];
		const priority = kind === 'type' ? 0 : optional ? 1 : 2;
		return { ...edge, name: resolution.name, isAlias: isAlias(model, specifier), priority };
	});
}

function isAlias({ aliases, manifest }: Model, specifier: string): boolean {
	const name = packageNameOf(specifier);
	if (manifest.devDependencies?.[name] !== undefined) return false;
	const couldBePackage = /^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i.test(name);
	return (
		!couldBePackage ||
		aliases.some((alias) => specifier.startsWith(`${alias}/`) || matchStar(alias, specifier) !== undefined)
	);
}
