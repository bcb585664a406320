// Builds the page in development mode, and serves it on loopback.
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { LEAST_UPPER_BOUND, TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import { remember } from '../../../base/lists.ts';
import { isFile } from '../../../base/paths.ts';
import { available, unavailable } from '../../../base/result.ts';
import type { Result } from '../../../base/result.ts';
import { Lines } from '../../../base/text.ts';
import { firstLine } from '../../../base/words.ts';
import type { Scene } from '../../server/protocol.ts';
import type { AppPlan } from '../plan.ts';
import { buildClient } from '../vite/build.ts';
import { assetPrefix } from '../vite/config.ts';
import type { Chunk, Output } from '../vite/types.ts';
import { pageHtml, pageScript } from './page.ts';

export interface Site {
	origin: string;
	/** Whether the page holds the scene of that index. */
	has: (index: number) => boolean;
	serves: (url: URL) => boolean;
	/** Puts the frames of the page's stack trace at their places in the files on disk. */
	mapStack: (stack: string) => string;
}

const mostBuilds = 4;
const types: Record<string, string> = {
	'.js': 'text/javascript',
	'.css': 'text/css',
	'.svg': 'image/svg+xml',
	'.wasm': 'application/wasm'
};

export async function serveScenes(plan: AppPlan, all: Scene[]): Promise<Result<Site>> {
	let scenes: (Scene | undefined)[] = all;
	for (let count = 1; ; count++) {
		const { output, errors } = await buildClient(plan, 'page', pageScript(plan, scenes));
		if (errors.length === 0)
			return available({ ...(await serve(plan, output)), has: (index) => scenes[index] !== undefined });
		// One module that does not build for browsers must not keep the other scenes from running.
		const failing = new Set(errors.flatMap(({ files }) => files));
		const left = scenes.map((scene) =>
			scene && [scene.file, ...scene.layouts].some((file) => failing.has(file)) ? undefined : scene
		);
		if (count === mostBuilds || left.every((scene, index) => scene === scenes[index]))
			return unavailable(`Vite could not build the page: ${firstLine(errors[0]!.message)}`);
		scenes = left;
	}
}

/** The component whose compiled code holds a line of the chunk. */
function componentAt({ code, modules }: Chunk, line: number): string | undefined {
	const offset = new Lines(code).offsetAt({ line, column: 1 });
	return Object.keys(modules).find((id) => {
		const own = id.endsWith('.svelte') && modules[id]!.code;
		const start = own ? code.lastIndexOf(own, offset) : -1;
		return own && start >= 0 && offset < start + own.length;
	});
}

async function serve(plan: AppPlan, output: Output[]): Promise<Omit<Site, 'has'>> {
	const files = new Map(output.map((each) => [`/${each.fileName}`, each]));
	const entry = output.find((each) => each.type === 'chunk' && each.isEntry)!;
	const scripts = output.flatMap((each) => (each.type === 'chunk' ? each.code : []));
	let origin = '';
	function contentOf({ origin: asked, pathname }: URL): string | Uint8Array | undefined {
		if (asked !== origin) return undefined;
		if (pathname === '/') return pageHtml(entry.fileName);
		const built = files.get(pathname);
		if (built) return built.type === 'chunk' ? built.code : built.source;
		// Only the assets that a module imports.
		const isImported =
			pathname.startsWith(assetPrefix) && scripts.some((code) => code.includes(`"${pathname}"`));
		const file = isImported ? decodeURIComponent(pathname.slice(assetPrefix.length)) : '';
		return isFile(file) ? fs.readFileSync(file) : undefined;
	}
	// It is also the browser's proxy, and forwards nothing.
	const server = http.createServer((request, response) => {
		const url = new URL(request.url ?? '/', origin);
		const content = contentOf(url);
		const type =
			url.pathname === '/' ? 'text/html' : (types[path.extname(url.pathname)] ?? 'application/octet-stream');
		response
			.writeHead(content === undefined ? 404 : 200, { 'content-type': type, 'cache-control': 'max-age=3600' })
			.end(content);
	});
	await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
	origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

	const maps = new Map<string, TraceMap>();
	function mapPlace(place: string, name: string, line: string, column: string): string {
		const chunk = files.get(name);
		if (chunk?.type !== 'chunk' || !chunk.map) return place;
		const map = remember(
			maps,
			name,
			() => new TraceMap(JSON.parse(JSON.stringify(chunk.map)) as EncodedSourceMap)
		);
		// Rollup maps only what the author wrote, and a frame is often at a call that Svelte put around it.
		const position = { line: Number(line), column: Number(column) - 1 };
		const before = originalPositionFor(map, position);
		const found = before.source ? before : originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND });
		if (found.source)
			return `${path.resolve(plan.dir, 'dist', found.source)}:${found.line}:${found.column + 1}`;
		const component = componentAt(chunk, position.line);
		return component ? `${component}:0:0` : place;
	}
	return {
		origin,
		serves: (url) => contentOf(url) !== undefined,
		mapStack: (stack) => stack.replace(/http:\/\/127\.0\.0\.1:\d+(\/[^:\s]+):(\d+):(\d+)/g, mapPlace)
	};
}
