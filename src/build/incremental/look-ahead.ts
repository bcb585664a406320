// The packager leaves a core idle, so the analysis starts on guesses at what it will write.
// Facts are kept by a hash of the text, so a wrong guess costs time and can change no result.
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { codeOf } from '../../base/errors.ts';
import { kindOf } from '../../base/file-kinds.ts';
import { listTree, relativePath } from '../../base/paths.ts';
import { replaceSpecifiers } from '../../base/syntax/specifiers.ts';
import { readText } from '../../base/text.ts';
import type { Analyser, Guess } from '../../collect/files/analyser.ts';
import { defaultConfig } from '../../collect/files/toolchain.ts';
import type { Probe } from '../../collect/server/probe.ts';
import { layoutOf } from '../../project/plan/layout.ts';
import type { Layout } from '../../project/plan/layout.ts';
import { stagingFolder } from '../../project/plan/outputs.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';

const pollMilliseconds = 200;

export async function whileLookingAhead<Result>(
	pkg: PlannedPackage,
	{ analyser, probe }: { analyser: Analyser; probe: Probe },
	work: () => Promise<Result>
): Promise<Result> {
	// Any other command may write the config or the sources, which must then be read after it.
	const mayLook = pkg.plan.known && pkg.plan.packagers.length > 0;
	// An incremental build is short, and the packager's start should not have to share a core.
	if (!mayLook || !analyser.hasEarlier) probe.prepare();
	if (!mayLook) return work();
	const finished = new AbortController();
	// Whatever fails in looking ahead fails again, and is reported, when the real files are analysed.
	const settled = Promise.allSettled([
		lookAhead(pkg, analyser, finished.signal).finally(() => probe.prepare())
	]);
	try {
		return await work();
	} finally {
		finished.abort();
		await settled;
	}
}

async function lookAhead(pkg: PlannedPackage, analyser: Analyser, until: AbortSignal): Promise<void> {
	// Kit's Vite plugin writes files when its config is loaded, and the packager is reading them.
	const withConfig = !analyser.toolchain.vitePackager && !analyser.toolchain.viteConfig;
	const config = withConfig ? await analyser.config() : defaultConfig;
	// After an earlier run, too little is new to be worth reading every file twice.
	if (analyser.hasEarlier) return analyser.warmUp();
	const layout = await layoutOf(pkg, config);
	const prepare = (guesses: Guess[]): Promise<void> =>
		analyser.prepare(pkg.publication.dir, guesses, withConfig, until);

	await prepare(guessFromSources(layout, path.resolve(pkg.project.dir, config.lib)));
	if (layout.pairs.length > 1) return;

	const seen = new Set<string>();
	while (!until.aborted) {
		const staged = newlyStaged(path.join(pkg.project.dir, stagingFolder), layout, seen);
		await (staged.length > 0 ? prepare(staged) : pause(pollMilliseconds, undefined, { signal: until }));
	}
}

/** Most files ship as they are written, but for `$lib`. Components come first, since they take longest. */
export function guessFromSources(layout: Layout, lib: string): Guess[] {
	const rank = (file: string): number => (kindOf(file) === 'component' ? 0 : 1);
	return layout
		.sources()
		.filter(({ source, shipped }) => kindOf(shipped) && path.extname(source) === path.extname(shipped))
		.sort((a, b) => rank(a.shipped) - rank(b.shipped))

		.map(({ source, shipped }) => {
			const text = replaceSpecifiers(readText(source), (specifier) =>
				specifier.replace(/^\$lib(.*)/, (_alias, rest: string) =>
					relativePath(path.dirname(source), path.join(lib, rest)).replace(/^(?!\.)/, './')
				)
			);
			return { source, shipped, text };
		});
}

function newlyStaged(staging: string, layout: Layout, seen: Set<string>): Guess[] {
	try {
		// TypeScript's drafts lie in there too, for a while.
		const names = listTree(staging).filter(
			(name) => kindOf(name) && !name.startsWith('__package_types_tmp__/')
		);
		// The packager has emptied the folder of what its last run left there.
		if (names.length < seen.size) seen.clear();
		return names
			.filter((name) => !seen.has(name))
			.flatMap((name) => {
				seen.add(name);
				const shipped = path.join(layout.pairs[0]!.output, name);
				const source = layout.sourceOf(shipped);
				// What TypeScript emitted under this name is about to be overwritten.
				if (kindOf(source) === 'declaration') return [];
				return { shipped, source, text: readText(path.join(staging, name)) };
			});
	} catch (error) {
		// It is doing so right now.
		if (codeOf(error) === 'ENOENT') return [];
		throw error;
	}
}
