// Pinned npm releases as input for tests, the survey and the benchmark. They are kept outside the checkout.
import { exec, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

export const downloads = path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-downloads');

const npmInstall = 'npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund --loglevel=error';

/** Undefined if it is installed already. It is installed in a temporary folder and then renamed, since two processes may need it at once. */
function draftInstall(name: string, dependencies: Record<string, string>) {
	const dir = path.join(downloads, name);
	const manifest = JSON.stringify({ private: true, dependencies });
	const done = path.join(dir, 'done.json');
	const isDone = () => fs.existsSync(done) && fs.readFileSync(done, 'utf8') === manifest;
	if (fs.existsSync(dir)) {
		if (isDone()) return undefined;
		fs.rmSync(dir, { recursive: true, force: true });
	}

	fs.mkdirSync(downloads, { recursive: true });
	const cwd = fs.mkdtempSync(`${dir}-draft-`);
	for (const file of ['package.json', 'done.json']) fs.writeFileSync(path.join(cwd, file), manifest);
	return {
		cwd,
		keep() {
			try {
				fs.renameSync(cwd, dir);
			} catch (error) {
				if (!isDone()) throw error;
			}
		},
		discard: () => fs.rmSync(cwd, { recursive: true, force: true })
	};
}

/** Installs the packages once, without running their scripts, and returns the node_modules folder. */
export function installOnce(name: string, dependencies: Record<string, string>) {
	const draft = draftInstall(name, dependencies);
	if (draft) {
		try {
			execSync(npmInstall, { cwd: draft.cwd });
			draft.keep();
		} finally {
			draft.discard();
		}
	}
	return path.join(downloads, name, 'node_modules');
}

/** Does the work of `installOnce` without blocking, so that several installs can run in parallel. */
export async function installAhead(name: string, dependencies: Record<string, string>) {
	const draft = draftInstall(name, dependencies);
	if (!draft) return;
	try {
		await promisify(exec)(npmInstall, { cwd: draft.cwd });
		draft.keep();
	} finally {
		draft.discard();
	}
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
