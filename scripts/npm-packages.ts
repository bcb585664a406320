// Pinned npm releases as input for tests, the survey and the benchmark. They are kept outside the checkout.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const downloads = path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-downloads');

/** Installs the packages once, without running their scripts, and returns the node_modules folder. */
export function installOnce(name: string, dependencies: Record<string, string>) {
	const dir = path.join(downloads, name);
	const manifest = JSON.stringify({ private: true, dependencies });
	const done = path.join(dir, 'done.json');
	if (!fs.existsSync(done) || fs.readFileSync(done, 'utf8') !== manifest) {
		fs.rmSync(dir, { recursive: true, force: true });
		fs.mkdirSync(dir, { recursive: true });
		fs.writeFileSync(path.join(dir, 'package.json'), manifest);
		execSync('npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund --loglevel=error', {
			cwd: dir
		});
		fs.writeFileSync(done, manifest);
	}
	return path.join(dir, 'node_modules');
}

/** Downloads one release once, and returns the path of its tarball. */
export function tarballOf(name: string, version: string) {
	const dir = path.join(downloads, 'tarballs');
	const file = path.join(dir, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);
	fs.mkdirSync(dir, { recursive: true });
	if (!fs.existsSync(file))
		execSync(`npm pack ${name}@${version} --ignore-scripts --loglevel=error`, {
			cwd: dir,
			maxBuffer: 2 ** 28
		});
	return file;
}

/** Gives `dir` a node_modules of its own, whose entries are links into a shared one. */
export function linkModules(modules: string, dir: string) {
	const own = path.join(dir, 'node_modules');
	fs.mkdirSync(own, { recursive: true });
	for (const name of fs.readdirSync(modules)) {
		if (fs.statSync(path.join(modules, name)).isDirectory())
			fs.symlinkSync(path.join(modules, name), path.join(own, name), 'junction');
	}
}
