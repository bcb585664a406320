import fs from 'node:fs';
import path from 'node:path';
import packlist from 'npm-packlist';
import * as tar from 'tar';
import { read, scratch } from '../../support/library.ts';
import { packWith } from '../../support/managers.ts';

export const manifestOf = (dir) => JSON.parse(read(dir, 'package.json'));

/** What `npm pack --ignore-scripts` makes, from npm's own lister and archiver, without the time to start npm. */
export async function pack(dir, realManager) {
	const manifest = manifestOf(dir);
	if (realManager) return { name: manifest.name, tarball: (await packWith(realManager, dir)).tarball };
	const files = await packlist({ path: dir, package: manifest, isProjectRoot: true, edgesOut: new Map() });
	const tarball = path.join(scratch(), 'package.tgz');
	tar.create({ file: tarball, cwd: dir, prefix: 'package', gzip: true, portable: true, sync: true }, files);
	return { name: manifest.name, tarball };
}

/** With `foldCase`, names that differ in case alone all give the file that was written last, as on macOS and Windows. */
export function unpack(tarball, dir, { foldCase = false } = {}) {
	const files = [];
	const onReadEntry = (entry) => files.push(path.join(dir, entry.path.replace(/^package\//, '')));
	fs.mkdirSync(dir, { recursive: true });
	tar.extract({ file: tarball, cwd: dir, strip: 1, sync: true, onReadEntry });
	if (!foldCase) return;
	for (const same of Map.groupBy(files, (file) => file.toLowerCase()).values()) {
		for (const file of same.slice(0, -1)) fs.writeFileSync(file, fs.readFileSync(same.at(-1)));
	}
}
