import fs from 'node:fs';
import path from 'node:path';
import { read, write } from '../../support/library.ts';

/** The edits with which a library's author follows a fix. */
export const authorOf = (dir) => ({
	write: (files) => write(dir, files),

	rename: (from, to) => {
		fs.mkdirSync(path.dirname(path.join(dir, to)), { recursive: true });
		fs.renameSync(path.join(dir, from), path.join(dir, to));
	},

	replace(file, from, to) {
		const text = read(dir, file);
		if (!text.includes(from)) throw new Error(`${file} does not contain ${from}`);
		write(dir, { [file]: text.replaceAll(from, () => to) });
	},

	/** `change` is given the parsed file, and alters it. */
	edit(file, change) {
		const value = JSON.parse(read(dir, file));
		change(value);
		write(dir, { [file]: value });
	},

	/** Sets keys of package.json. `undefined` removes one. */
	set(fields) {
		this.edit('package.json', (manifest) => Object.assign(manifest, fields));
	}
});
