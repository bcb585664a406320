// The child process that builds the app for browsers, measures it, or runs it in one.
import { toPosix } from '../../base/paths.ts';
import { connect } from '../../base/process/child.ts';
import type { ClientProtocol } from '../../collect/app/client.ts';
import { startRecording } from '../../collect/app/reuse/recorder.ts';
import { buildClient } from '../../collect/app/vite/build.ts';

const { start, reply } = await connect<
	ClientProtocol<'build'> | ClientProtocol<'measure'> | ClientProtocol<'hydrate'>
>();
startRecording(start.plan, start.task);
if (start.task === 'build') {
	// Every export is kept, so that none is left unchecked.
	const source = start.input.map(
		(file, index) =>
			`import * as entry${index} from ${JSON.stringify(toPosix(file))};\nconsole.log(entry${index});`
	);
	reply({ output: (await buildClient(start.plan, 'production', source.join('\n'))).errors });
} else if (start.task === 'measure') {
	const { measureApps } = await import('../../collect/size/child/measure.ts');
	reply({ output: await measureApps(start.plan, start.input, (progress) => reply({ progress })) });
} else {
	const { hydrateAll } = await import('../../collect/app/browser/hydrate.ts');
	reply({ output: await hydrateAll(start.plan, start.input, (progress) => reply({ progress })) });
}
process.exit(0);
