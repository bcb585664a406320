// What an app pays for importing each export alone, measured with the project's Vite.
import path from 'node:path';
import { GateError } from '../../base/errors.ts';
import type { Changes } from '../../base/git/changes.ts';
import { groupBy } from '../../base/lists.ts';
import { contains, relativePath, toPosix } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { listSome, plural } from '../../base/words.ts';
import { askClient } from '../app/client.ts';
import { withApp } from '../app/make.ts';
import type { App } from '../app/make.ts';
import { describeBuildError } from '../app/production.ts';
import { collected, failed, skipped } from '../collector.ts';
import type { BuiltCheckout, PackedPackage, Skip } from '../collector.ts';
import type { Gathered } from '../evidence.ts';
import type { Model } from '../files/model.ts';
import { patternsToList, readSideEffects } from '../side-effects/field.ts';
import type { ExportSize, SizePart, Sizes } from './evidence.ts';
import { chooseExports, entriesToMeasure, exportsOf, mostExports } from './exports.ts';
import type { PublicExport } from './exports.ts';
import { limitOf } from './limits.ts';
import type { SizeRequest } from './protocol.ts';

interface Measurement {
	sizes: Sizes;
	gaps: Skip[];
	unbuilt: PublicExport[];
}

const mostParts = 10;

/** `changes` are those since the base, if there is one. */
export async function collectSize(pkg: PackedPackage, model: Model, changes?: Changes): Promise<Gathered> {
	const { checkout, analyser } = pkg;
	if (!checkout?.options.size) return {};
	const { sizeLimits } = checkout.options;
	const withoutExamples = { ...checkout, options: { ...checkout.options, examples: 'none' } };
	const result = analyser.toolchain.svelte
		? await withApp(pkg, withoutExamples, model, (app) => measure(checkout, app, changedFiles(pkg, changes)))
		: unavailable('Svelte is not installed');
	if (!result.ok) {
		const failure = new GateError(`\`size-limits\` is set, but no size could be measured: ${result.reason}.`);
		return {
			size: sizeLimits.length > 0 ? failed(failure) : skipped('the sizes of the exports', result.reason)
		};
	}
	const { sizes, gaps, unbuilt } = result.value;
	const unchecked = unbuilt.map(({ name }) => name).filter((name) => limitOf(sizeLimits, name));
	const failure = new GateError(
		`\`size-limits\` could not be checked for ${listSome(unchecked)}, which Vite cannot build.`
	);
	return { size: collected(sizes, gaps), ...(unchecked.length > 0 && { uncheckedLimits: failed(failure) }) };
}

/** The shipped files that changed since the base, or else since the previous run. */
function changedFiles(
	{ packed, publication, layout, pathOf, analyser }: PackedPackage,
	changes?: Changes
): string[] {
	if (!changes) return analyser.changedFiles;
	return packed.filter((file) => changes.has(pathOf(layout.sourceOf(path.join(publication.dir, file)))));
}

async function measure(checkout: BuiltCheckout, app: App, changed: string[]): Promise<Result<Measurement>> {
	const { plan, frames } = app;
	const { model } = frames;
	const entries = entriesToMeasure(model);
	const all = exportsOf(model, entries);
	if (all.length === 0) return unavailable('no entry for browsers exports a value');
	const chosen = chooseExports(model, all, checkout.options.sizeLimits, changed);
	const installed = (file: string): string => path.join(plan.release, file);
	const input: SizeRequest = {
		entries: entries.map(({ file }) => installed(file)),
		exports: chosen.map(({ chain }) => chain.map(({ file, name }) => ({ file: installed(file), name })))
	};
	if (model.manifest.sideEffects === undefined) {
		const manifest = { ...model.manifest, sideEffects: patternsToList(model) };
		input.proposal = {
			withoutSideEffects: [...model.packed]
				.filter(readSideEffects({ ...model, manifest })!.lacks)
				.map(installed),
			candidates: chosen.flatMap(({ entry }, index) => (entry === '.' ? index : []))
		};
	}
	const reply = await askClient(app, 'measure', input, checkout);
	const failedBuild = (message: string): string => `Vite failed: ${describeBuildError(message, frames)}`;
	if (!reply.ok) return unavailable(failedBuild(reply.reason));
	const { apps, whole, leftOut, saving } = reply.value;

	const exports: ExportSize[] = [];
	const failures: { unbuilt: PublicExport; reason: string }[] = [];
	for (const [index, each] of chosen.entries()) {
		const result = apps[index]!;
		const { name, entry, chain } = each;
		if (result.ok)
			exports.push({
				name,
				entry,
				file: chain[0]!.file,
				...result.value,
				parts: nameParts(result.value.parts, app)
			});
		else failures.push({ unbuilt: each, reason: failedBuild(result.reason) });
	}
	const gaps = [...groupBy(failures, ({ reason }) => reason)].map(([reason, group]) => ({
		check: `the size of ${listSome(group.map(({ unbuilt }) => unbuilt.name))}`,
		reason
	}));
	const subpaths = entries
		.filter(({ file }) => leftOut.includes(installed(file)))
		.map(({ subpath }) => `"${subpath}"`);
	if (subpaths.length > 0)
		gaps.push({
			check: `the whole size of ${listSome(subpaths)}`,
			reason: 'only the exports that Vite can build are counted'
		});
	if (chosen.length < all.length)
		gaps.push({
			check: `the size of ${all.length - chosen.length} of ${plural(all.length, 'export')}`,
			reason: `past ${mostExports} exports, only the whole, those with a limit of their own, those that changed and a fixed sample are measured`
		});
	const { js, css } = whole;
	const sizes: Sizes = {
		whole: { js, css },
		total: all.length,
		isSample: chosen.length < all.length,
		exports
	};
	if (saving) sizes.sideEffectsSaving = { name: chosen[saving.index]!.name, bytes: saving.bytes };
	return available({ sizes, gaps, unbuilt: failures.map(({ unbuilt }) => unbuilt) });
}

/** The package's own files by their paths, and the files of a dependency together under its name. */
function nameParts(parts: SizePart[], { plan, frames }: App): SizePart[] {
	const linked = plan.dependencies.map((name) => ({ name, dir: frames.model.installed.get(name)?.dir }));
	const ownerOf = ({ name: file }: SizePart): string | undefined => {
		if (!path.isAbsolute(file)) return undefined;
		if (contains(plan.release, file)) return relativePath(plan.release, file);
		const inFolder = /.*\/node_modules\/((@[^/]+\/)?[^/]+)/.exec(toPosix(file))?.[1];
		return inFolder ?? linked.find(({ dir }) => dir && contains(dir, file))?.name;
	};
	return [...groupBy(parts, ownerOf)]
		.flatMap(([name, group]) =>
			name ? { name, bytes: Math.round(group.reduce((sum, { bytes }) => sum + bytes, 0)) } : []
		)
		.filter(({ bytes }) => bytes > 0)
		.sort((a, b) => b.bytes - a.bytes || (a.name < b.name ? -1 : 1))
		.slice(0, mostParts);
}
