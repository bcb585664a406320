// A tarball from `pack-dir` says so in its gzip header. Every later run then knows that it is no source, wherever it lies.
import fs from 'node:fs';
import { isFile } from '../paths.ts';

/** A gzip header with no time and no system, and with a comment (RFC 1952). */
const header = Buffer.concat([
	Buffer.from([0x1f, 0x8b, 8, 0x10, 0, 0, 0, 0, 0, 0xff]),
	Buffer.from('svelte-gate\0')
]);

const zlibHeaderBytes = 10;

export const withOwnHeader = (gzipped: Buffer): Buffer =>
	Buffer.concat([header, gzipped.subarray(zlibHeaderBytes)]);

export const isOwnTarball = (file: string): boolean =>
	file.endsWith('.tgz') && isFile(file) && header.equals(fs.readFileSync(file).subarray(0, header.length));
