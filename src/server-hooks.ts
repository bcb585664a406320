// Module hooks for the server probe: the little that a bundler adds to Node when it renders a Svelte library.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Svelte from 'svelte/compiler';
import { codeOf, messageOf } from './core/errors.ts';
import { isStylesheet, kindOf } from './core/file-kinds.ts';
import { importAs, needsBundler } from './server/protocol.ts';
import type { ProbeStart } from './server/protocol.ts';

let start: ProbeStart;
let compiled: Record<string, string> | undefined;

export const initialize: InitializeHook<ProbeStart> = (data) => void (start = data);

function compiledCodeOf(file: string): string | undefined {
	if (!compiled && fs.existsSync(start.compiledFile))
		compiled = JSON.parse(fs.readFileSync(start.compiledFile, 'utf8')) as Record<string, string>;
	return compiled?.[file];
}

const refuse = (what: string): Error => Object.assign(new Error(what), { code: needsBundler });

export const resolve: ResolveHook = async (given, givenContext, next) => {
	const [specifier, parentURL] = given.startsWith(importAs)
		? (JSON.parse(decodeURIComponent(given.slice(importAs.length))) as [string, string])
		: [given, givenContext.parentURL];
	const context = { ...givenContext, parentURL };
	if (/^(\$|virtual:)|^[^:]*\?/.test(specifier)) throw refuse(specifier);

	let first: unknown;
	for (const ending of ['', '.js', '/index.js', '.mjs', '.json']) {
		try {
			return await next(specifier + ending, context);
		} catch (error) {
			if (!/^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT)$/.test(codeOf(error) ?? '') && ending === '')
				throw error;
			first ??= error;
		}
	}
	throw first;
};

export const load: LoadHook = async (url, context, next) => {
	if (!url.startsWith('file:')) return next(url, context);
	const file = fileURLToPath(url);
	const module = (source: string): ReturnType<LoadHook> => ({ format: 'module', source, shortCircuit: true });

	const own = compiledCodeOf(file);
	if (own !== undefined) return module(own);
	if (isStylesheet(file)) return module('export default {};');
	if (file.endsWith('.json') && context.importAttributes.type !== 'json') return module(jsonModule(file));
	if (!/\.(svelte|[cm]?js|json|node)$/.test(file)) throw refuse(path.basename(file));
	if (kindOf(file) !== 'component' && kindOf(file) !== 'runes-module') return next(url, context);
	// Through the next hook, since under Plug'n'Play the file lies in an archive.
	const { source } = await next(url, { ...context, format: 'module' });
	return module(
		compileDependency(file, typeof source === 'string' ? source : new TextDecoder().decode(source))
	);
};

function jsonModule(file: string): string {
	const value: unknown = JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
	const keys = Object.keys(Object(value) as object).filter(
		(key) => /^[a-z_$][\w$]*$/i.test(key) && key !== 'default'
	);
	const named = keys.map((key, index) => `const v${index} = value.${key}; export { v${index} as ${key} };`);
	return [`const value = ${JSON.stringify(value)};`, 'export default value;', ...named].join('\n');
}

function compileDependency(filename: string, text: string): string {
	const compiler = createRequire(path.join(start.dir, 'package.json'))('svelte/compiler') as typeof Svelte;
	const isModern = Number.parseInt(compiler.VERSION) >= 5;
	try {
		if (kindOf(filename) === 'component')
			return compiler.compile(text, { filename, generate: isModern ? 'server' : ('ssr' as 'server') }).js
				.code;
		return isModern ? compiler.compileModule(text, { filename, generate: 'server' }).js.code : text;
	} catch (error) {
		throw refuse(
			`${path.basename(filename)} of a dependency, which does not compile as it is (${messageOf(error).split('\n')[0]})`
		);
	}
}
