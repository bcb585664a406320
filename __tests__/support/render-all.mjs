// Renders each named component on the server without props, and prints the HTML by file. Null where it throws.
// Arguments: the bundle's hooks, then the components.
import { createRequire, register } from 'node:module';
import path from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [hooks, ...files] = process.argv.slice(2);
register(pathToFileURL(hooks), { data: { dir: process.cwd(), compiledFile: '' } });
// Components make ids from these.
Math.random = () => 0.5;
globalThis.crypto.randomUUID = () => 'id';

const server = createRequire(path.resolve('package.json')).resolve('svelte/server');
const { render } = await import(pathToFileURL(server));
const html = {};
for (const file of files) {
	html[file] = await import(pathToFileURL(file))
		.then((module) => render(module.default).body.replace(/<!--.*?-->/g, ''))
		.catch(() => null);
}
process.stdout.write(JSON.stringify(html), () => process.exit());
