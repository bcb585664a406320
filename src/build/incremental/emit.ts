// In the packager's process: the step that generates declarations, done in part where that gives the same.
import fs from 'node:fs';
import path from 'node:path';
import { unique } from '../../base/lists.ts';
import { listTree, remove, writeFile } from '../../base/paths.ts';
import { listSome } from '../../base/words.ts';
import { declarationNameOf, foreignImportsOf, isSource, sourcesToEmit } from './affected.ts';
import type { Present } from './affected.ts';
import { hashOf, local } from './observed-emit.ts';
import type { EmitCall, ObservedEmit } from './observed-emit.ts';
import { fullBuild } from './previous-build.ts';
import type { EmitRecord, BuildMode } from './previous-build.ts';
import type { PackagerRequest } from './protocol.ts';
import { isSameDeclaration } from './same-declaration.ts';

/** Fills the call's folder as svelte2tsx would. `announce` is told the buildMode before a whole build starts. */
export async function emitDeclarations(
	tools: ObservedEmit,
	call: EmitCall,
	{ earlier, settings }: PackagerRequest,
	announce: (buildMode: BuildMode) => void
): Promise<EmitRecord> {
	const library = readLibrary(tools, call);
	const result =
		typeof earlier === 'string' ? earlier : await emitInPart(tools, call, earlier, library, settings);
	if (typeof result === 'object') {
		announce({ build: 'partial', buildReason: result.reason });
		return result.emitRecord;
	}

	announce(fullBuild(result));
	const ofSettings = settings.map((file) => [file, hashOf(tools.ts.sys.readFile(file) ?? '')] as const);
	const observed = await tools.run(call);
	const { listed, foreign } = library;
	return {
		call: library.call,
		listed,
		foreign,
		...observed,
		read: { ...Object.fromEntries(ofSettings), ...observed.read }
	};
}

type Library = Omit<Present, 'differing'>;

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
	return { call, listed, sources, foreign: foreignImportsOf(sources, call.libRoot) };
}

/** Gives the reason, and leaves the folder empty, if the build must be whole. */
async function emitInPart(
	tools: ObservedEmit,
	call: EmitCall,
	earlier: EmitRecord,
	library: Library,
	settings: string[]
): Promise<{ emitRecord: EmitRecord; reason: string } | string> {
	const { sys } = tools.ts;
	const hashNow = (file: string): string => hashOf(library.sources.get(file) ?? sys.readFile(file) ?? '');
	const differing = [
		...unique([...Object.keys(earlier.read), ...settings]).filter(
			(file) => hashNow(file) !== earlier.read[file]
		),
		...earlier.absent.filter((file) => fs.existsSync(file))
	];
	const wanted = sourcesToEmit(tools.ts, earlier, { ...library, differing });
	if (typeof wanted === 'string') return wanted;

	const out = path.resolve(call.declarationDir);
	let { read } = earlier;
	if (wanted.length > 0) {
		const observed = await tools.run(call, { wanted, globals: earlier.globals });
		const nameOf = (source: string): string => declarationNameOf(library.call, source);
		const stands = (file: string): boolean =>
			isSameDeclaration(
				tools.ts,
				earlier.declarations[nameOf(file)],
				observed.declarations[nameOf(file)],
				library.sources.get(file) ?? ''
			);
		const changed = wanted.filter((file) => !stands(file));
		const unknown = Object.keys(observed.read).filter((file) => !(file in read));
		const doubt =
			observed.obstacle ??
			(changed.length > 0 ? `the declaration of ${listSome(changed)} changed` : undefined) ??
			(unknown.length > 0 ? `the types now also rest on ${listSome(unknown)}` : undefined);
		if (doubt) {
			for (const file of listTree(out)) remove(path.join(out, file));
			return doubt;
		}
		// A file that is saved meanwhile keeps its earlier hash, and so counts as changed next time.
		read = { ...read, ...Object.fromEntries(wanted.map((file) => [file, observed.read[file]!])) };
	}

	for (const [file, text] of Object.entries(earlier.declarations)) writeFile(path.join(out, file), text);
	const reason =
		differing.length > 0
			? `the edit of ${listSome(differing)} changed no declaration`
			: 'nothing that the declarations rest on has changed';
	return { emitRecord: { ...earlier, read }, reason };
}

/** Emits one declaration for nothing, so that TypeScript has parsed the dependencies and is up to speed. */
export async function rehearse(tools: ObservedEmit, earlier: EmitRecord, scratch: string): Promise<void> {
	const { call, roots, globals, declarations, obstacle } = earlier;
	const emitted = roots.filter((file) => isSource(file) && declarationNameOf(call, file) in declarations);
	const sample = emitted.find((file) => file.endsWith('.svelte')) ?? emitted[0];
	if (obstacle || !sample) return;
	await tools.run(
		{
			libRoot: path.resolve(call.libRoot),
			svelteShimsPath: path.resolve(call.svelteShimsPath),
			tsconfig: call.tsconfig && path.resolve(call.tsconfig),
			declarationDir: path.join(scratch, 'rehearsal')
		},
		{ wanted: [sample], globals }
	);
}
