// The child process that imports a package's entry points, and renders components and examples, as a server would.
import { messageOf } from '../../base/errors.ts';
import { connect } from '../../base/process/child.ts';
import { webStorage } from '../../base/syntax/global-names.ts';
import { viteLoader } from '../../collect/app/vite/server.ts';
import { builtInLoader } from '../../collect/server/child/built-in-loader.ts';
import { divertWrites } from '../../collect/server/child/divert-writes.ts';
import { refuseNetwork, startObserving } from '../../collect/server/child/isolate.ts';
import { Session } from '../../collect/server/child/session.ts';
import type { ProbeProtocol } from '../../collect/server/protocol.ts';

const { start, nextRequest, reply } = await connect<ProbeProtocol>();
const exit = process.exit.bind(process);
// Node 25 has them. The result must not depend on which Node runs the gate.
for (const name of webStorage) Reflect.deleteProperty(globalThis, name);

const request = nextRequest();
const loader = start.app
	? await viteLoader(start.app, () => reply({ kind: 'busy' })).catch((error) => {
			reply({ kind: 'vite-failed', message: messageOf(error) });
			return exit(0);
		})
	: await builtInLoader(start, request);
const input = await request;
Error.stackTraceLimit = 100;
divertWrites(start);
refuseNetwork();
startObserving();

// A failure of our own must not be taken for a late throw of the package.
await new Session(start, input, loader, reply).run().catch((error: Error) => {
	process.stderr.write(`${error.stack}\n`);
	exit(1);
});
// Timers that the package started would keep us alive.
exit(0);
