// Updates src/collect/frameworks/svelte-exports.json: in which release each of Svelte's run-time exports was added or removed.
import { valuesOf } from '../src/collect/files/worker/framework-exports.ts';
import { filesOf, keysOf, updateTable } from './release-history.ts';

function exportsOf(version: string) {
	const files = filesOf('svelte', version, /^package\.json$|\.m?js$/);
	const modules = Object.keys(JSON.parse(files.get('package.json')!).exports).map(
		(key) => `svelte${key.slice(1)}`
	);
	return keysOf(valuesOf(modules, (file) => files.get(file)));
}

// What the last Svelte 3 has counts as always there.
updateTable('src/collect/frameworks/svelte-exports.json', 'svelte', '3.59.2', exportsOf);
