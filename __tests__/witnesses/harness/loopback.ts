import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';

const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Serves a folder on the loopback interface while `use` runs. All else is a 404. */
export async function whileServing(dir, use) {
	const server = http.createServer((request, response) => {
		const file = path.join(
			dir,
			new URL(request.url, 'http://127.0.0.1').pathname.replace(/^\/$/, '/index.html')
		);
		if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
		response.writeHead(200, { 'content-type': types[path.extname(file)] ?? 'application/octet-stream' });
		response.end(fs.readFileSync(file));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	try {
		return await use(`http://127.0.0.1:${server.address().port}`);
	} finally {
		server.close();
		server.closeAllConnections();
	}
}
