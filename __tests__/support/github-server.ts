// A stand-in for GitHub's services on loopback. Each service is a list of routes.
import http from 'node:http';
import { cacheService } from './github-cache.ts';
import { restService } from './github-rest.ts';

/** `enterprise` selects the older cache protocol and the `/api/v3` prefix. */
export async function serveGitHub({ enterprise = false } = {}) {
	const requests = [];
	const failures = [];
	const server = http.createServer();
	await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
	const url = `http://127.0.0.1:${server.address().port}`;
	const apiPrefix = enterprise ? '/api/v3' : '';
	const cache = cacheService(url);
	const rest = restService(url + apiPrefix);

	server.on('request', async (incoming, response) => {
		const bytes = Buffer.concat(await Array.fromAsync(incoming));
		const { pathname, searchParams } = new URL(incoming.url, url);
		const isRest = pathname.startsWith(`${apiPrefix}/repos/`) || pathname === `${apiPrefix}/user`;
		const request = {
			line: `${incoming.method} ${isRest ? pathname.slice(apiPrefix.length) : pathname}`,
			isRest,
			query: Object.fromEntries(searchParams),
			headers: incoming.headers,
			bytes,
			body:
				/json/.test(incoming.headers['content-type'] ?? '') && bytes.length ? JSON.parse(bytes) : undefined
		};
		requests.push(request);

		const serve = () => {
			for (const [pattern, handle] of [...rest.routes, ...cache.routes]) {
				const match = pattern.exec(request.line);
				if (match) return handle(request, ...match.slice(1));
			}
			return [404, { message: 'Not Found' }];
		};
		const failure = failures.find(
			(candidate) => candidate.on.test(request.line) && candidate.after-- <= 0 && candidate.times-- > 0
		);
		if (failure?.takesEffect) serve();
		if (failure?.hang) return;
		const [status, body, headers] = failure
			? [failure.status, { message: failure.message ?? 'Failed' }, failure.headers]
			: serve();
		const payload = Buffer.isBuffer(body)
			? body
			: Buffer.from(body === undefined ? '' : JSON.stringify(body));
		response.writeHead(status, {
			'content-type': Buffer.isBuffer(body) ? 'application/octet-stream' : 'application/json',
			'content-length': payload.length,
			...headers
		});
		response.end(payload);
	});

	const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
	const cacheVariables = enterprise
		? { ACTIONS_CACHE_URL: `${url}/` }
		: { ACTIONS_RESULTS_URL: `${url}/`, ACTIONS_CACHE_SERVICE_V2: 'True' };
	return {
		...rest.state,
		entries: cache.entries,
		requests,
		stop,
		/** Answers matching requests with `status`, or never. With `takesEffect`, the request is still carried out. */
		fail: (on, failure) => failures.push({ on, after: 0, times: Infinity, ...failure }),
		env: {
			// Never contacted: it picks the cache protocol, and goes into links.
			GITHUB_SERVER_URL: enterprise ? url : 'https://github.com',
			GITHUB_API_URL: url + apiPrefix,
			ACTIONS_RUNTIME_TOKEN: 'runtime-token',
			...cacheVariables
		}
	};
}
