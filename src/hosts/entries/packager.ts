// The child process that runs the project's svelte-package, and skips the declarations that cannot have changed.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../base/errors.ts';
import { connect } from '../../base/process/child.ts';
import { firstLine } from '../../base/words.ts';
import { emitDeclarations, warmUpTypeScript } from '../../build/incremental/emit.ts';
import { ObservedEmit } from '../../build/incremental/observed-emit.ts';
import { fullBuild } from '../../build/incremental/previous-build.ts';
import type { PackagerProtocol } from '../../build/incremental/process.ts';

const { start, nextRequest, reply } = await connect<PackagerProtocol>();
const { bin, args, warmUp } = start;
process.argv.splice(1, Infinity, bin, ...args);

/** Without them the packager runs untouched, and says itself what it lacks. */
function loadTools(): ObservedEmit | undefined {
	try {
		return new ObservedEmit(fs.realpathSync(bin));
	} catch (error) {
		reply({ buildMode: fullBuild(`svelte2tsx could not be loaded: ${firstLine(messageOf(error))}`) });
		return undefined;
	}
}

const request = nextRequest();
const tools = loadTools();
if (tools) {
	tools.svelte2tsx.emitDts = async (call): Promise<void> => {
		const emitRecord = await emitDeclarations(tools, call, (await request).earlier, (buildMode) =>
			reply({ buildMode })
		);
		reply({ emitRecord });
	};
	// What fails while warming up fails again, and is reported, in the build.
	if (warmUp)
		await Promise.allSettled([
			import(new URL('src/index.js', pathToFileURL(fs.realpathSync(bin))).href),
			import(pathToFileURL(tools.tsFile).href),
			warmUpTypeScript(tools, warmUp)
		]);
}
await request;
await import(pathToFileURL(bin).href);
