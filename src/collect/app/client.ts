// The child process that builds the app for browsers, as its parent sees it.
import { requireTemporarySpace } from '../../base/cleanup.ts';
import { progressOn } from '../../base/log.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { childFailure, startChild } from '../../base/process/child.ts';
import { withoutCredentials } from '../../base/process/run.ts';
import type { Result } from '../../base/result.ts';
import type { BuiltCheckout } from '../collector.ts';
import type { SceneOutcome } from '../server/protocol.ts';
import type { SizeReply, SizeRequest } from '../size/protocol.ts';
import type { App } from './make.ts';
import type { AppPlan } from './plan.ts';
import type { BuildError } from './vite/build.ts';

export interface PageOutcome extends SceneOutcome {
	/** The paths of the images, fonts, stylesheets and scripts that it asked our server for in vain. */
	notFound: string[];
}

export interface ClientTasks {
	build: { input: string[]; output: BuildError[] };
	measure: { input: SizeRequest; output: Result<SizeReply> };
	hydrate: { input: { browser: string; scenes: SceneOutcome[] }; output: Result<PageOutcome[]> };
}

export interface ClientProtocol<Name extends keyof ClientTasks = keyof ClientTasks> {
	start: { plan: AppPlan; task: Name; input: ClientTasks[Name]['input'] };
	request: never;
	reply: { progress: string } | { output: ClientTasks[Name]['output'] };
}

const doing = {
	build: 'building the app',
	measure: 'measuring sizes',
	hydrate: 'running the app in a browser'
};

/** A browser may fail to start, and a page may hang, on a busy machine. */
const isRepeatable: { [Name in keyof ClientTasks]: (output: ClientTasks[Name]['output']) => boolean } = {
	build: (errors) => errors.every(({ files }) => files.length > 0),
	measure: ({ ok }) => ok,
	hydrate: ({ value }) => value?.every(({ hung }) => !hung) ?? false
};

/** Starts the process, unless an earlier run's output still holds. */
export const askClient = <Name extends keyof ClientTasks>(
	{ plan, tasks }: App,
	task: Name,
	input: ClientTasks[Name]['input'],
	checkout: BuiltCheckout
): Promise<ClientTasks[Name]['output']> =>
	tasks.run(task, input, () => runClient({ plan, task, input }, checkout), isRepeatable[task]);

async function runClient<Name extends keyof ClientTasks>(
	start: ClientProtocol<Name>['start'],
	{ pkg, options, log }: BuiltCheckout
): Promise<ClientTasks[Name]['output']> {
	let output: ClientTasks[Name]['output'] | undefined;
	const progress = progressOn(log);
	const child = startChild<ClientProtocol<Name>>(
		[process.execPath, '--no-warnings', bundleFile('app-client.js')],
		{ cwd: start.plan.dir, env: withoutCredentials(pkg.project.env) },
		start,
		(reply) => {
			if ('output' in reply) return void (output = reply.output);
			progress(`${pkg.name}: ${reply.progress}`);
			// The limit holds for each export, so that it does not depend on their number.
			if (start.task === 'measure') child.stopAfter(options.timeout);
		}
	);
	child.stopAfter(options.timeout);
	const exit = await child.exited;
	requireTemporarySpace();
	if (!output) throw childFailure(doing[start.task], exit, options.timeout);
	return output;
}
