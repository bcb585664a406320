// Compares consecutive releases of real libraries, and prints each breaking change. docs/reference/api-rules.md gives the method.
// Without arguments it takes api-releases.json. With `name from to` it compares those two releases.
import fs from 'node:fs';
import path from 'node:path';
import { compareReleasesInProcess } from '../__tests__/support/releases.ts';
import { withScratchFolder } from '../src/base/cleanup.ts';
import { digest } from '../src/base/hash.ts';
import { readRelease } from '../src/collect/api/release.ts';
import { readPackage } from '../src/project/manifest.ts';
import { unpack } from '../src/project/unpack.ts';
import pinned from './api-releases.json' with { type: 'json' };
import { installOnce, tarballOf } from './npm-packages.ts';

const releaseOf = (name: string, version: string) =>
	withScratchFolder(async (dir) => {
		const packed = await unpack(tarballOf(name, version), dir);
		return readRelease(dir, readPackage(dir).manifest, packed, String);
	});

/** As in the library's own checkout, both releases are read with the later one's dependencies. */
function installDependenciesOf({ manifest }) {
	const wanted = {
		...manifest.peerDependencies,
		...manifest.dependencies,
		svelte: '5.61.1',
		typescript: '5.9.3'
	};
	const dir = path.dirname(
		installOnce(`api-${manifest.name.replace(/\W/g, '')}-${digest(wanted).slice(0, 8)}`, wanted)
	);
	return fs.realpathSync(dir);
}

const [name, ...versions] = process.argv.slice(2);
const rows = [['Library', 'Releases', 'Compared', 'With a break', 'Breaks', 'Additions', 'Changed']];
for (const [library, series] of Object.entries(name ? { [name]: versions } : pinned)) {
	const all = [];
	let earlier = await releaseOf(library, series[0]);
	for (const version of series.slice(1)) {
		const current = await releaseOf(library, version);
		const changes = await compareReleasesInProcess(earlier, current, installDependenciesOf(current));
		console.log(`${library} ${earlier.manifest.version} to ${version}: ${changes[0]?.needs ?? 'patch'}`);
		for (const { needs, kind, message } of changes)
			if (name || needs === 'major') console.log(`  ${needs} ${kind}: ${message}`);
		all.push(changes);
		earlier = current;
	}
	const count = (bump: string) => String(all.flat().filter(({ needs }) => needs === bump).length);
	const broken = all.filter((changes) => changes[0]?.needs === 'major').length;
	rows.push([
		library,
		`${series[0]} to ${series.at(-1)}`,
		String(all.length),
		String(broken),
		...['major', 'minor', 'patch'].map(count)
	]);
}
console.log(`\n${rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
