// Writes dist/, or the folder given as the argument.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';
fs.rmSync(outdir, { recursive: true, force: true });

/** We start an installed Chrome over a pipe. What Puppeteer needs to download a browser, or for Firefox, would add 1.5 MB. */
const withoutDownloads: Plugin = {
	name: 'without-downloads',
	setup({ onResolve, onLoad }) {
		const unused = /^(proxy-agent|yargs(\/.*)?|extract-zip|tar-fs|progress|ws|\.\.\/bidi\/bidi\.js)$/;
		onResolve({ filter: unused }, ({ path: name, importer }) =>
			importer.includes('puppeteer') ? { path: name, namespace: 'unused' } : undefined
		);
		onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
	}
};

const { metafile } = await build({
	entryPoints: fs
		.readdirSync('src/hosts/entries')
		.filter((name) => name !== 'lean-v8.ts')
		.map((name) => `src/hosts/entries/${name}`),
	outdir,
	bundle: true,
	splitting: true,
	format: 'esm',
	platform: 'node',
	target: 'node20',
	minify: true,
	// Short lines keep an uncaught error's source excerpt readable.
	lineLimit: 500,
	legalComments: 'none',
	metafile: true,
	// Its default entry is a UMD wrapper whose `require` calls cannot be bundled.
	alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
	plugins: [withoutDownloads],
	// CommonJS dependencies ask for Node's built-ins with `require`, which a module lacks.
	banner: {
		js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);"
	}
});

// CommonJS, since the project's Node may be too old to preload a module.
await build({
	entryPoints: ['src/hosts/entries/lean-v8.ts'],
	outfile: path.join(outdir, 'lean-v8.cjs'),
	bundle: true,
	platform: 'node'
});

const packageFolders = new Set(
	Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [])
);
const licences = [...packageFolders].sort().map((folder) => {
	const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
	const file = fs
		.readdirSync(folder)
		.sort()
		.find((entry) => /^licen[sc]e/i.test(entry));
	const text = file ? fs.readFileSync(`${folder}/${file}`, 'utf8').replaceAll('\r\n', '\n').trim() : '';
	return `${name} ${version} (${license})\n\n${text}\n`;
});
fs.writeFileSync(path.join(outdir, 'licenses.txt'), licences.join(`\n${'-'.repeat(72)}\n\n`));

const hash = createHash('sha256');
for (const name of fs.readdirSync(outdir).sort())
	hash.update(name).update(fs.readFileSync(path.join(outdir, name)));
const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
fs.writeFileSync(
	path.join(outdir, 'identity.json'),
	`${JSON.stringify({ version, hash: hash.digest('hex') })}\n`
);
