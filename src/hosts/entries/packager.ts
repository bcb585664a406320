// The child process that runs the project's svelte-package, and spares it the declarations that cannot have changed.
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../base/errors.ts';
import { firstLine } from '../../base/words.ts';
import { emitDeclarations, rehearse } from '../../build/incremental/emit.ts';
import { ObservedEmit } from '../../build/incremental/observed-emit.ts';
import { fullBuild } from '../../build/incremental/previous-build.ts';
import { sharedFiles } from '../../build/incremental/protocol.ts';
import type { PackagerRequest, PackagerStart } from '../../build/incremental/protocol.ts';

const scratch = process.argv[2]!;
const { bin, args, rehearsal } = JSON.parse(
	fs.readFileSync(path.join(scratch, sharedFiles.start), 'utf8')
) as PackagerStart;
process.argv.splice(1, Infinity, bin, ...args);

function share(name: string, value: unknown): void {
	// The gate looks for it while we run, so it must appear whole.
	fs.writeFileSync(path.join(scratch, 'draft'), JSON.stringify(value));
	fs.renameSync(path.join(scratch, 'draft'), path.join(scratch, name));
}

/** Without them the packager runs untouched, and says itself what it lacks. */
function loadTools(): ObservedEmit | undefined {
	try {
		return new ObservedEmit(fs.realpathSync(bin));
	} catch (error) {
		share(
			sharedFiles.buildMode,
			fullBuild(`svelte2tsx could not be observed: ${firstLine(messageOf(error))}`)
		);
		return undefined;
	}
}

const input = text(process.stdin);
const tools = loadTools();
if (tools) {
	tools.svelte2tsx.emitDts = async (call): Promise<void> => {
		const request = JSON.parse(await input) as PackagerRequest;
		const emitRecord = await emitDeclarations(tools, call, request, (buildMode) =>
			share(sharedFiles.buildMode, buildMode)
		);
		share(sharedFiles.emitRecord, emitRecord);
	};
	// What fails in a rehearsal fails again, and is reported, in the build.
	if (rehearsal)
		await Promise.allSettled([
			import(new URL('src/index.js', pathToFileURL(fs.realpathSync(bin))).href),
			import(pathToFileURL(tools.tsFile).href),
			rehearse(tools, rehearsal, scratch)
		]);
}
// Nothing is sent if the gate has died.
if (!(await input)) process.exit(1);
await import(pathToFileURL(bin).href);
