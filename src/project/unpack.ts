import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Parser } from 'tar';
import type { ReadEntry } from 'tar';
import { GateError, messageOf } from '../base/errors.ts';
import { inMiB, limits } from '../base/limits.ts';
import { normalise } from '../base/paths.ts';

/** Unpacks an npm tarball into `dir` and lists its files. As in npm, the top folder is dropped and links are left out. */
export async function unpack(tarball: string, dir: string): Promise<string[]> {
	const files = new Set<string>();
	const refuse = (why: string): GateError => new GateError(`${tarball} was refused: ${why}.`);
	const tooLarge = (): GateError =>
		refuse(`it unpacks to more than the limit of ${inMiB(limits.tarballBytes)}`);

	// The parser calls back from within `write`, so a failure is noted and thrown after it.
	let failure: Error | undefined;
	const noting = (work: () => void): void => {
		try {
			if (!failure) work();
		} catch (error) {
			failure = error as Error;
		}
	};
	const extract = (entry: ReadEntry): void => {
		if (/^([a-z]:|[\\/])|(^|[\\/])\.\.($|[\\/])/i.test(entry.path))
			throw refuse(`the path ${entry.path} leads out of the package`);
		if (entry.size > limits.tarballBytes) throw tooLarge();
		const name = normalise(entry.path).split('/').slice(1).join('/');
		if (!name || !/^(Old|Contiguous)?File$/.test(entry.type)) return;
		if (files.add(name).size > limits.files)
			throw refuse(`it holds more than the limit of ${limits.files} files`);

		const target = path.join(dir, name);
		fs.mkdirSync(path.dirname(target), { recursive: true });
		fs.writeFileSync(target, '');
		entry.on('data', (chunk: Buffer) => noting(() => fs.appendFileSync(target, chunk)));
	};
	const parser = new Parser({
		strict: true,
		onReadEntry(entry) {
			noting(() => extract(entry));
			entry.resume();
		}
	});
	// The parser would buffer whatever follows the archive's end.
	let ended = false;
	parser.on('eof', () => (ended = true));
	parser.on('error', (error: Error) => (failure ??= error));

	try {
		await pipeline(fs.createReadStream(tarball), createGunzip(), async (chunks: AsyncIterable<Buffer>) => {
			let size = 0;
			for await (const chunk of chunks) {
				if ((size += chunk.length) > limits.tarballBytes) failure = tooLarge();
				else if (!ended) parser.write(chunk);
				if (failure) throw failure;
			}
			parser.end();
			if (failure) throw failure;
		});
	} catch (error) {
		throw failure instanceof GateError
			? failure
			: refuse(`it cannot be read as a gzipped tar archive (${messageOf(failure ?? error)})`);
	}
	if (!files.has('package.json')) throw refuse('its top folder has no package.json');
	return [...files].filter((file) => !file.startsWith('node_modules/')).sort();
}
