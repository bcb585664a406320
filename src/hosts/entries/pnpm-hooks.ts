// Runs the `beforePacking` hooks of a project's pnpmfiles.
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../base/errors.ts';
import { connect } from '../../base/process/child.ts';
import type { HookMessages } from '../../build/pack/before-packing.ts';

interface Pnpmfile {
	default?: Pnpmfile;
	hooks?: { beforePacking?: (manifest: unknown, dir: string, context: object) => unknown };
}

const { start, reply } = await connect<HookMessages>();
let { manifest } = start;
for (const file of start.files) {
	try {
		const loaded = (await import(pathToFileURL(file).href)) as Pnpmfile;
		const hook = (loaded.hooks ?? loaded.default?.hooks)?.beforePacking;
		manifest = (await hook?.(manifest, start.dir, { log: console.log })) ?? manifest;
	} catch (error) {
		reply({ thrown: { file, message: messageOf(error) } });
		process.exit(1);
	}
}
reply({ manifest });
process.exit(0);
