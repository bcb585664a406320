// A program for random-edits.test.ts, run in a package's folder so that TypeScript stays loaded.
// After each step's edit it generates the declarations incrementally and in full, and prints both.
import fs from 'node:fs';
import path from 'node:path';
import { listTree, remove, writeFile } from '../../src/base/paths.ts';
import { available, unavailable } from '../../src/base/result.ts';
import { emitDeclarations } from '../../src/build/incremental/emit.ts';
import { ObservedEmit } from '../../src/build/incremental/observed-emit.ts';

const [modules, stepsFile] = process.argv.slice(2);
const tools = new ObservedEmit(fs.realpathSync(`${modules}/@sveltejs/package/package.json`));
const call = {
	libRoot: path.resolve('src/lib'),
	svelteShimsPath: fs.realpathSync(`${modules}/svelte2tsx/svelte-shims-v4.d.ts`),
	declarationDir: 'out'
};

async function build(earlier) {
	remove('out');
	fs.mkdirSync('out');
	let mode;
	const warnings = [];
	console.warn = (text) => warnings.push(text);
	const record = await emitDeclarations(tools, call, earlier, (announced) => (mode = announced));
	const files = Object.fromEntries(
		listTree('out').map((file) => [file, fs.readFileSync(`out/${file}`, 'utf8')])
	);
	return { record: JSON.parse(JSON.stringify(record)), mode, output: { files, warnings } };
}

let { record } = await build(unavailable('first'));
for (const files of JSON.parse(fs.readFileSync(stepsFile, 'utf8'))) {
	for (const [file, text] of Object.entries(files))
		if (text === null) remove(file);
		else writeFile(file, text);
	const cached = await build(available(record));
	const forced = await build(unavailable('forced'));
	// Each build starts from the last incremental one, so a stale declaration would stay.
	record = cached.record;
	console.log(JSON.stringify({ ...cached.mode, cached: cached.output, forced: forced.output }));
}
