// The child process that runs the project's svelte-package, and spares it the declarations that cannot have changed.
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { emitDeclarations, rehearse } from '../build/packager/emit.ts';
import { ObservedEmit } from '../build/packager/observed-emit.ts';
import { sharedFiles } from '../build/packager/protocol.ts';
import type { PackagerRequest, PackagerStart } from '../build/packager/protocol.ts';
import { messageOf } from '../core/errors.ts';
import { firstLine } from '../core/words.ts';
import { builtWhole } from '../model/groundwork.ts';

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
		share(sharedFiles.extent, builtWhole(`svelte2tsx could not be observed: ${firstLine(messageOf(error))}`));
		return undefined;
	}
}

const input = text(process.stdin);
const tools = loadTools();
if (tools) {
	tools.svelte2tsx.emitDts = async (call): Promise<void> => {
		const request = JSON.parse(await input) as PackagerRequest;
		const emission = await emitDeclarations(tools, call, request, (extent) =>
			share(sharedFiles.extent, extent)
		);
		share(sharedFiles.emission, emission);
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
