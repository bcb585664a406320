import fs from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header, Pax } from 'tar';
import { GateError } from '../../base/errors.ts';
import { withOwnHeader } from '../../base/git/own-tarball.ts';
import { isUnchanged } from '../../project/packing/contents.ts';
import type { TarballContents } from '../../project/packing/contents.ts';

const blockBytes = 512;
/** The time that npm and pnpm give every file, so that the same files make the same tarball. */
const mtime = new Date('1985-10-26T08:15:00Z');

function entryOf(name: string, bytes: Buffer, executable: boolean): Buffer[] {
	const path = `package/${name}`;
	const mode = executable ? 0o755 : 0o644;
	const header = new Header({ path, type: 'File', size: bytes.length, mode, mtime, uid: 0, gid: 0 });
	// A long name, or one outside ASCII, goes into an extended header.
	const extended = header.encode() ? [new Pax({ path }).encode()] : [];
	const padding = Buffer.alloc((blockBytes - (bytes.length % blockBytes)) % blockBytes);
	return [...extended, header.block!, bytes, padding];
}

/** The gzipped tar archive of a package in `dir`. */
export function archive(dir: string, { manifest, files }: TarballContents): Buffer {
	const entries = files.flatMap((file) => {
		if (!isUnchanged(dir, file))
			throw new GateError(`${file.source} changed while it was being packed. Check again.`);
		return entryOf(file.name, fs.readFileSync(resolve(dir, file.source)), file.executable);
	});
	const blocks = [
		...entryOf('package.json', Buffer.from(manifest), false),
		...entries,
		Buffer.alloc(2 * blockBytes)
	];
	return withOwnHeader(gzipSync(Buffer.concat(blocks), { level: 9 }));
}
