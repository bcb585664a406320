import { expect, onTestFinished } from 'vitest';
import { serveGitHub } from './github-server.ts';
import { schemaErrorsOf } from './openapi.ts';

/** The stand-in for one test, at whose end every REST request is held against the API's description. */
export async function startGitHub(options) {
	const github = await serveGitHub(options);
	onTestFinished(async () => {
		await github.stop();
		expect(github.requests.filter(({ isRest }) => isRest).flatMap(schemaErrorsOf)).toEqual([]);
	});
	return github;
}
