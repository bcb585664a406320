import { JsonDocument, valueAt } from '../base/json.ts';
import { isFile } from '../base/paths.ts';
import type { Host } from '../base/process/bundle.ts';

/** Some workflows release when a pull request is closed. */
const isMerged = (payload: string | undefined): boolean =>
	payload !== undefined &&
	isFile(payload) &&
	valueAt(new JsonDocument(payload, 'strict').value, ['pull_request', 'merged']) === true;

/** Why what this run builds may be published. Undefined for an open pull request, and for the CLI in a person's hands. */
export function whyMayPublish(host: Host, env: NodeJS.ProcessEnv): string | undefined {
	const event = env.GITHUB_EVENT_NAME;
	if (event?.startsWith('pull_request'))
		return isMerged(env.GITHUB_EVENT_PATH)
			? 'the pull request has been merged, so this output may be published'
			: undefined;
	if (host === 'action' || event) return 'this run is not for a pull request, so its output may be published';
	const script = [env.npm_lifecycle_event, env.npm_command].find((name) =>
		/publish|release|^(pre)?pack$/i.test(name ?? '')
	);
	return script && `this run is part of "${script}", so its output may be published`;
}
