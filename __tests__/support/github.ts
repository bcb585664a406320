import { expect, onTestFinished } from 'vitest';
import { serveGitHub } from './github-server.ts';
import { schemaErrorsOf } from './openapi.ts';

/** A fake GitHub for one test. Afterwards, every REST request is validated against the API's description. */
export async function startGitHub(options) {
	const github = await serveGitHub(options);
	onTestFinished(async () => {
		await github.stop();
		expect(github.requests.filter(({ isRest }) => isRest).flatMap(schemaErrorsOf)).toEqual([]);
	});
	return github;
}
