// In the packager's process: generates the declarations, incrementally where that gives the same output.
import fs from 'node:fs';
import path from 'node:path';
import { unique } from '../../base/lists.ts';
import { listTree, remove, writeFile } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { listSome } from '../../base/words.ts';
import { declarationNameOf, externalImportsOf, isSource, sourcesToEmit } from './affected.ts';
import type { CurrentProject } from './affected.ts';
import { hashOf, local } from './observed-emit.ts';
import type { EmitCall, ObservedEmit } from './observed-emit.ts';
import { fullBuild } from './previous-build.ts';
import type { EmitRecord, BuildMode } from './previous-build.ts';
import type { PackagerProtocol } from './process.ts';
import { isSameDeclaration } from './same-declaration.ts';

/** Fills the call's folder as svelte2tsx would. `announce` is called before a full build starts, or after an incremental one. */
export async function emitDeclarations(
	tools: ObservedEmit,
	call: EmitCall,
	{ earlier, settings }: PackagerProtocol['request'],
	announce: (buildMode: BuildMode) => void
): Promise<EmitRecord> {
	const library = readLibrary(tools, call);
	const result = earlier.ok
		? await emitIncrementally(tools, call, earlier.value, library, settings)
		: earlier;
	if (result.ok) {
		announce({ build: 'partial', buildReason: result.value.reason });
		return result.value.emitRecord;
	}

	announce(fullBuild(result.reason));
	const ofSettings = settings.map((file) => [file, hashOf(tools.ts.sys.readFile(file) ?? '')] as const);
	const observed = await tools.run(call);
	const { listed, externalImports } = library;
	return {
		call: library.call,
		listed,
		externalImports,
		...observed,
		read: { ...Object.fromEntries(ofSettings), ...observed.read }
	};
}

type Library = Omit<CurrentProject, 'changed'>;

function readLibrary(
	{ ts: { sys } }: ObservedEmit,
	{ libRoot, svelteShimsPath, tsconfig }: EmitCall
): Library {
	const call = {
		libRoot: local(libRoot),
		svelteShimsPath: local(svelteShimsPath),
		tsconfig: tsconfig && local(tsconfig)
	};
	const listed = sys.readDirectory(libRoot).map(local);
	const sources = new Map(listed.filter(isSource).map((file) => [file, sys.readFile(file) ?? '']));
	return { call, listed, sources, externalImports: externalImportsOf(sources, call.libRoot) };
}

/** Leaves the folder empty if a full build is needed. */
async function emitIncrementally(
	tools: ObservedEmit,
	call: EmitCall,
	earlier: EmitRecord,
	library: Library,
	settings: string[]
): Promise<Result<{ emitRecord: EmitRecord; reason: string }>> {
	const { sys } = tools.ts;
	const hashNow = (file: string): string => hashOf(library.sources.get(file) ?? sys.readFile(file) ?? '');
	const changed = [
		...unique([...Object.keys(earlier.read), ...settings]).filter(
			(file) => hashNow(file) !== earlier.read[file]
		),
		...earlier.absent.filter((file) => fs.existsSync(file))
	];
	const toEmit = sourcesToEmit(tools.ts, earlier, { ...library, changed });
	if (!toEmit.ok) return toEmit;
	const wanted = toEmit.value;

	const out = path.resolve(call.declarationDir);
	let { read } = earlier;
	if (wanted.length > 0) {
		const observed = await tools.run(call, { wanted, globals: earlier.globals });
		const nameOf = (source: string): string => declarationNameOf(library.call, source);
		const isUnchanged = (file: string): boolean =>
			isSameDeclaration(
				tools.ts,
				earlier.declarations[nameOf(file)],
				observed.declarations[nameOf(file)],
				library.sources.get(file) ?? ''
			);
		const different = wanted.filter((file) => !isUnchanged(file));
		const unknown = Object.keys(observed.read).filter((file) => !(file in read));
		const whyFull =
			observed.whyNotReusable ??
			(different.length > 0 ? `the declaration of ${listSome(different)} changed` : undefined) ??
			(unknown.length > 0 ? `the types now also depend on ${listSome(unknown)}` : undefined);
		if (whyFull) {
			for (const file of listTree(out)) remove(path.join(out, file));
			return unavailable(whyFull);
		}
		// A file that is saved meanwhile keeps its earlier hash, and so counts as changed next time.
		read = { ...read, ...Object.fromEntries(wanted.map((file) => [file, observed.read[file]!])) };
	}

	for (const [file, text] of Object.entries(earlier.declarations)) writeFile(path.join(out, file), text);
	const reason =
		changed.length > 0
			? `the edit of ${listSome(changed)} changed no declaration`
			: 'nothing that the declarations depend on has changed';
	return available({ emitRecord: { ...earlier, read }, reason });
}

/** Emits one unused declaration, so that TypeScript has parsed the dependencies before the build starts. */
export async function warmUpTypeScript(
	tools: ObservedEmit,
	earlier: EmitRecord,
	declarationDir: string
): Promise<void> {
	const { call, roots, globals, declarations, whyNotReusable } = earlier;
	const emitted = roots.filter((file) => isSource(file) && declarationNameOf(call, file) in declarations);
	const sample = emitted.find((file) => file.endsWith('.svelte')) ?? emitted[0];
	if (whyNotReusable || !sample) return;
	await tools.run(
		{
			libRoot: path.resolve(call.libRoot),
			svelteShimsPath: path.resolve(call.svelteShimsPath),
			tsconfig: call.tsconfig && path.resolve(call.tsconfig),
			declarationDir
		},
		{ wanted: [sample], globals }
	);
}
