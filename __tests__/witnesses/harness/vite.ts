import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { visit, visitFolder } from './browser.ts';
import { requireOf } from './tools.ts';

const vite = () => requireOf('svelte5')('vite');

const describe = (error) => stripVTControlCharacters(`${error.stack}\n${error.id ?? ''}`);

function configOf(app, mode) {
	const { svelte, vitePreprocess } = requireOf('svelte5')('@sveltejs/vite-plugin-svelte');
	// Vite goes by this rather than by its mode, and the test runner has set it.
	process.env.NODE_ENV = mode;
	return {
		root: app.dir,
		mode,
		configFile: false,
		logLevel: 'silent',
		plugins: [svelte({ configFile: false, preprocess: app.preprocess ? vitePreprocess() : [] })]
	};
}

export async function viteBuild(app) {
	const build = { minify: false, cssMinify: Boolean(app.minifyCss), reportCompressedSize: false };
	try {
		await vite().build({ ...configOf(app, 'production'), build });
	} catch (error) {
		return [describe(error)];
	}
	return visitFolder(path.join(app.dir, 'dist'));
}

export async function viteServerRender(app) {
	const config = configOf(app, 'development');
	// No browser asks for anything, so there is nothing to pre-bundle.
	config.plugins.push({
		name: 'server-only',
		configResolved: ({ environments }) =>
			void Object.assign(environments.client.optimizeDeps, { noDiscovery: true, include: [] })
	});
	const server = await vite().createServer({
		...config,
		appType: 'custom',
		server: { middlewareMode: true, ws: false, watch: null }
	});
	try {
		await server.ssrLoadModule('/server.js');
		return [];
	} catch (error) {
		return [describe(error)];
	} finally {
		await server.close();
	}
}

export async function viteDev(app) {
	// The server would pre-bundle in the background, where a failure cannot be caught.
	try {
		await vite().optimizeDeps(await vite().resolveConfig(configOf(app, 'development'), 'serve'));
	} catch (error) {
		return [describe(error)];
	}
	const server = await vite().createServer({
		...configOf(app, 'development'),
		server: { host: '127.0.0.1', port: 0, watch: null }
	});
	try {
		await server.listen();
		return await visit(`http://127.0.0.1:${server.httpServer.address().port}`);
	} finally {
		await server.close();
	}
}
