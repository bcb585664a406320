import type { Changes } from '../base/git/changes.ts';
import { failed } from './collector.ts';
import type { Collected, PackedPackage } from './collector.ts';
import { collectDeclarationFailures } from './declarations/index.ts';
import type { Gathered, PackageEvidence } from './evidence.ts';
import { collectFiles } from './files/index.ts';
import type { Model } from './files/model.ts';
import { collectNewerFrameworks } from './frameworks/index.ts';
import { collectPublint } from './publint/index.ts';
import { collectReadme } from './readme/index.ts';
import { collectRuntime } from './runtime.ts';
import { collectSize } from './size/index.ts';
import { collectSourceMaps } from './source-maps/index.ts';
import { collectSources } from './sources/index.ts';
import { collectStyles } from './styles/index.ts';
import { collectStyleReferences } from './styles/references.ts';
import { collectSvelteCheck } from './svelte-check/index.ts';
import { collectTypes } from './types/index.ts';
import { collectUnbuilt } from './unbuilt/index.ts';

type Collector<Evidence> = (
	pkg: PackedPackage,
	files: Model
) => Collected<Evidence> | Promise<Collected<Evidence>>;

const collectors: {
	[
		Name in Exclude<
			keyof PackageEvidence,
			'files' | 'server' | 'app' | 'browser' | 'size' | 'uncheckedLimits'
		>
	]: Collector<PackageEvidence[Name]>;
} = {
	svelteCheck: collectSvelteCheck,
	readme: collectReadme,
	unbuilt: collectUnbuilt,
	declarations: collectDeclarationFailures,
	sources: collectSources,
	publint: collectPublint,
	types: collectTypes,
	styles: collectStyles,
	styleReferences: collectStyleReferences,
	frameworks: collectNewerFrameworks,
	sourceMaps: collectSourceMaps
};

/** Reads the files, and then runs the other collectors side by side. If one fails, what the others found still stands. */
export async function collect(pkg: PackedPackage, changes?: Changes): Promise<Gathered> {
	const files = await collectFiles(pkg);
	const model = files.evidence;
	if (!model) return { files };
	const runtime = collectRuntime(pkg, model).catch((error): Gathered => ({ server: failed(error) }));
	const size = collectSize(pkg, model, changes).catch((error): Gathered => ({ size: failed(error) }));
	const others = Object.entries(collectors).map(async ([name, collector]) => {
		try {
			return [name, await collector(pkg, model)] as const;
		} catch (error) {
			return [name, failed(error)] as const;
		}
	});
	return { files, ...(await runtime), ...(await size), ...Object.fromEntries(await Promise.all(others)) };
}
