import type { Host } from '../core/bundle.ts';

/** Why what this run builds may be published. Undefined for a pull request, and for the CLI in a person's hands. */
export function publishingSign(host: Host, env: NodeJS.ProcessEnv): string | undefined {
	const event = env.GITHUB_EVENT_NAME;
	if (host === 'action' || event)
		return event?.startsWith('pull_request')
			? undefined
			: 'this run is not for a pull request, so its output may be published';
	const script = [env.npm_lifecycle_event, env.npm_command].find((name) =>
		/publish|release|^(pre)?pack$/i.test(name ?? '')
	);
	return script && `this run is part of "${script}", so its output may be published`;
}
