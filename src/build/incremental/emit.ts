// In the packager's process: generates the declarations that a change can reach, and keeps the others.
import path from 'node:path';
import type TypeScript from 'typescript';
import { digest } from '../../base/hash.ts';
import { unique } from '../../base/lists.ts';
import { isUnder } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { listSome, plural } from '../../base/words.ts';
import { affectedFiles } from './affected.ts';
import { componentOf } from './observed-emit.ts';
import type { EmitCall, Emitter, ObservedEmit } from './observed-emit.ts';
import { fullBuild } from './previous-build.ts';
import type { BuildMode, EmitRecord, ProgramFiles } from './previous-build.ts';
import { filesOf, local, manifestHasher, withVisibility } from './program-files.ts';

type Emitted = Pick<EmitRecord, 'settings' | 'files' | 'outputs' | 'withErrors'>;

const unsupported = 'this version of svelte2tsx does not support incremental builds';

/** Fills the call's folder as svelte2tsx would. `announce` is called before a full build starts, or after an incremental one. */
export async function emitDeclarations(
	tools: ObservedEmit,
	call: EmitCall,
	earlier: Result<EmitRecord>,
	announce: (buildMode: BuildMode) => void
): Promise<EmitRecord | undefined> {
	const result = earlier.ok ? await emitIncrementally(tools, call, earlier.value) : earlier;
	if (result.ok) {
		announce({ build: 'partial', buildReason: result.value.reason });
		return result.value.emitRecord;
	}

	announce(fullBuild(result.reason));
	let emitted: Emitted | undefined;
	const observed = await tools.run(call, (load, options, host) => {
		const { program, resolutions } = load();
		const files = filesOf(tools.ts, program, resolutions);
		const outputs: Emitted['outputs'] = {};
		const { diagnostics } = program.emit(undefined, recording(host, outputs));
		emitted = {
			settings: settingsOf(tools, options),
			// Only now, since what the type checker is asked first decides the order of unions.
			files: withVisibility(tools.ts, program, files),
			outputs,
			withErrors: filesWith(diagnostics)
		};
		return diagnostics;
	});
	if (!emitted) announce(fullBuild(unsupported));
	return emitted && { ...originOf(tools, call), ...observed, ...emitted };
}

const originOf = ({ hash }: ObservedEmit, call: EmitCall): Pick<EmitRecord, 'call' | 'tools'> => ({
	tools: hash,
	call: {
		libRoot: local(call.libRoot),
		svelteShimsPath: local(call.svelteShimsPath),
		declarationDir: call.declarationDir,
		tsconfig: call.tsconfig && local(call.tsconfig)
	}
});

const settingsOf = ({ ts }: ObservedEmit, options: TypeScript.CompilerOptions): Emitted['settings'] => ({
	'the tsconfig': digest(
		JSON.stringify(options, (_key, value: unknown) =>
			typeof value === 'string' && path.isAbsolute(value) ? local(value) : value
		)
	),
	'package.json': manifestHasher(ts)(process.cwd())
});

const filesWith = (diagnostics: readonly TypeScript.Diagnostic[]): string[] =>
	unique(diagnostics.flatMap(({ file }) => (file ? local(file.fileName) : [])));

const recording =
	(host: TypeScript.CompilerHost, outputs: Emitted['outputs']): TypeScript.WriteFileCallback =>
	(name, text, hasBom, onError, sources, ...rest) => {
		for (const { fileName } of sources ?? []) (outputs[local(fileName)] ??= []).push({ name, text, hasBom });
		host.writeFile(name, text, hasBom, onError, sources, ...rest);
	};

const keysOf = (files: ProgramFiles): string =>
	Object.entries(files)
		.map(([name, { key }]) => name + key)
		.join();

/** Writes nothing if a full build is needed. */
async function emitIncrementally(
	tools: ObservedEmit,
	call: EmitCall,
	earlier: EmitRecord
): Promise<Result<{ emitRecord: EmitRecord; reason: string }>> {
	const origin = originOf(tools, call);
	if (origin.tools !== earlier.tools) return unavailable('svelte2tsx, TypeScript or Svelte changed');
	if (digest(origin.call) !== digest(earlier.call))
		return unavailable('the options of svelte-package changed');

	let result = unavailable(unsupported) as Result<Emitted & { reason: string }>;
	const observed = await tools.run(
		call,
		(...request) => {
			const diagnostics: TypeScript.Diagnostic[] = [];
			result = emitStale(tools, earlier, diagnostics, ...request);
			return diagnostics;
		},
		earlier
	);
	if (!result.ok) return result;
	const { reason, ...emitted } = result.value;
	return available({ emitRecord: { ...origin, ...observed, ...emitted }, reason });
}

/** The program is the whole one, so every import is resolved anew, and each file sees what it would in a full build. */
function emitStale(
	tools: ObservedEmit,
	earlier: EmitRecord,
	diagnostics: TypeScript.Diagnostic[],
	...[load, options, host]: Parameters<Emitter>
): Result<Emitted & { reason: string }> {
	const settings = settingsOf(tools, options);
	const different = Object.keys(settings).filter((name) => settings[name] !== earlier.settings[name]);
	if (different.length > 0) return unavailable(`${listSome(different)} changed`);
	if (options.outFile) return unavailable('`outFile` is set');

	const { program, resolutions } = load();
	const found = filesOf(tools.ts, program, resolutions);
	// The type checker is slow to start.
	const isSame = keysOf(found) === keysOf(earlier.files);
	const files = isSame ? earlier.files : withVisibility(tools.ts, program, found);
	const affected = affectedFiles(earlier.files, files);
	if (!affected.ok) return affected;

	const { changed, stale } = affected.value;
	const outputs: Emitted['outputs'] = {};
	let generated = 0;
	for (const file of program.getSourceFiles().filter(({ isDeclarationFile }) => !isDeclarationFile)) {
		const source = local(file.fileName);
		const kept = earlier.outputs[source] ?? [];
		// The packager prints why a declaration failed, and the findings quote that.
		const mustEmit =
			stale.has(source) ||
			earlier.withErrors.includes(source) ||
			kept.some(({ name }) => !isUnder(local(name), local(earlier.call.declarationDir)));
		const write = recording(host, outputs);
		if (mustEmit) diagnostics.push(...program.emit(file, write).diagnostics);
		else for (const { name, text, hasBom } of kept) write(name, text, hasBom, undefined, [file]);
		if (mustEmit && outputs[source]) generated++;
	}
	const reason =
		changed.length > 0
			? `${listSome(unique(changed.map(componentOf)))} changed, which affects ${plural(generated, 'declaration')}`
			: 'nothing that the declarations depend on has changed';
	return available({ settings, files, outputs, withErrors: filesWith(diagnostics), reason });
}

/** Generates one declaration and writes none, so that TypeScript has parsed the files before the build starts. */
export async function warmUpTypeScript(tools: ObservedEmit, earlier: EmitRecord): Promise<void> {
	const { call, outputs } = earlier;
	const sources = Object.keys(outputs);
	const sample = sources.find((file) => componentOf(file) !== file) ?? sources[0];
	if (!sample) return;
	const absolute = {
		...call,
		libRoot: path.resolve(call.libRoot),
		svelteShimsPath: path.resolve(call.svelteShimsPath),
		tsconfig: call.tsconfig && path.resolve(call.tsconfig)
	};
	const emitSample: Emitter = (load) => {
		const { program } = load();
		const file = program.getSourceFile(path.resolve(sample));
		if (file) program.emit(file, () => undefined);
		return [];
	};
	await tools.run(absolute, emitSample, earlier);
}
