import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { startGitHub } from './support/github.ts';
import { imageWithoutAlt, sourceLibrary } from './support/library.ts';
import { pullRequest } from './support/pull-request.ts';
import { runAction } from './support/runner.ts';

/** Loopback too, but in a spelling that the toolkit does not exempt from proxies as it does 127.0.0.1. */
const apiHost = '[::ffff:7f00:1]';

/** A proxy that leads every tunnel to one port on loopback, and notes where each was meant to go. */
async function startProxy(port) {
	const tunnels = [];
	const server = http.createServer().on('connect', (request, client) => {
		tunnels.push(request.url);
		const upstream = net.connect(port, '127.0.0.1', () => {
			client.write('HTTP/1.1 200 OK\r\n\r\n');
			client.pipe(upstream).pipe(client);
		});
		for (const socket of [client, upstream])
			socket.on('error', () => [client, upstream].forEach((each) => each.destroy()));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	onTestFinished(() => void server.close());
	return { tunnels, url: `http://127.0.0.1:${server.address().port}` };
}

async function commentWith(variables) {
	const github = await startGitHub();
	const { port } = new URL(github.env.GITHUB_API_URL);
	const proxy = await startProxy(port);
	const pull = pullRequest(sourceLibrary(), {
		'lib/_A.svelte': imageWithoutAlt,
		'lib/index.js': "import './_A.svelte';"
	});
	const result = await runAction(pull.dir, {
		...pull,
		github,
		inputs: { cache: 'false', comment: 'true' },
		env: {
			GITHUB_API_URL: `http://${apiHost}:${port}`,
			http_proxy: proxy.url,
			no_proxy: '',
			NO_PROXY: '',
			...variables
		}
	});
	return { ...result, comments: github.comments, tunnels: [...new Set(proxy.tunnels)], port };
}

test('the comment goes through the proxy', async () => {
	const { comments, tunnels, port } = await commentWith({});
	expect(comments).toHaveLength(1);
	expect(tunnels).toEqual([`${apiHost}:${port}`]);
});

test('NO_PROXY sends it directly', async () => {
	const { comments, tunnels } = await commentWith({ NO_PROXY: `example.com, ${apiHost}` });
	expect(comments).toHaveLength(1);
	expect(tunnels).toEqual([]);
});

test('a proxy variable that is no URL costs the comment, and not the verdict', async () => {
	const { comments, status, log } = await commentWith({ http_proxy: 'no such proxy' });
	expect({ comments, status }).toEqual({ comments: [], status: 0 });
	expect(log).toContain('Could not comment: the client could not be set up');
});
