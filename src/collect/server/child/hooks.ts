// The little that a bundler adds to Node when it renders a Svelte library, as module hooks.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Svelte from 'svelte/compiler';
import { codeOf, messageOf } from '../../../base/errors.ts';
import { isStylesheet, kindOf } from '../../../base/file-kinds.ts';
import { suffixes } from '../../../base/resolve.ts';
import { mayHoldContext, observingContext } from '../observer.ts';
import { importAs, needsBundler } from '../protocol.ts';
import type { ProbeStart } from '../protocol.ts';

/** A hook yields what it wants of Node's next hook, so that one body serves the synchronous hooks and the older asynchronous ones. */
export type Hook<Context, Output> = (
	name: string,
	context: Context
) => Generator<[string, Context], Output, Output>;

const refuse = (what: string): Error => Object.assign(new Error(what), { code: needsBundler });

/** CommonJS is Node's own business. Node 20 gives a load hook no conditions. */
const isRequire = ({ conditions }: { conditions?: string[] }): boolean =>
	conditions?.includes('require') ?? false;

export const resolve: Hook<ResolveHookContext, ResolveFnOutput> = function* (given, givenContext) {
	if (isRequire(givenContext)) return yield [given, givenContext];
	const [specifier, parentURL] = given.startsWith(importAs)
		? (JSON.parse(decodeURIComponent(given.slice(importAs.length))) as [string, string])
		: [given, givenContext.parentURL];
	if (/^(\$|virtual:)|^[^:]*\?/.test(specifier)) throw refuse(specifier);

	let first: unknown;
	for (const suffix of [...suffixes.require, '.mjs', '.json']) {
		try {
			return yield [specifier + suffix, { ...givenContext, parentURL }];
		} catch (error) {
			if (suffix === '' && !/^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT)$/.test(codeOf(error) ?? ''))
				throw error;
			first ??= error;
		}
	}
	throw first;
};

export function loader({ dir, compiledFile }: ProbeStart): Hook<LoadHookContext, LoadFnOutput> {
	let compiled: Record<string, string> | undefined;
	const module = (source: string): LoadFnOutput => ({ format: 'module', source, shortCircuit: true });

	return function* (url, context) {
		if (!url.startsWith('file:') || isRequire(context)) return yield [url, context];
		const file = fileURLToPath(url);
		if (!compiled && fs.existsSync(compiledFile))
			compiled = JSON.parse(fs.readFileSync(compiledFile, 'utf8')) as Record<string, string>;
		const own = compiled?.[file];
		if (own !== undefined) return module(own);
		if (isStylesheet(file)) return module('export default {};');
		if (file.endsWith('.json') && context.importAttributes.type !== 'json') return module(jsonModule(file));
		if (!/\.(svelte|[cm]?js|json|node)$/.test(file)) throw refuse(path.basename(file));
		const needsCompiling = kindOf(file) === 'component' || kindOf(file) === 'runes-module';
		if (!needsCompiling && !mayHoldContext(file)) return yield [url, context];

		// Through the next hook, since under Plug'n'Play the file lies in an archive.
		const { source } = yield [url, { ...context, format: 'module' }];
		const text = typeof source === 'string' ? source : new TextDecoder().decode(source);
		return module(needsCompiling ? compileDependency(dir, file, text) : observingContext(text));
	};
}

function jsonModule(file: string): string {
	const value: unknown = JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
	const keys = Object.keys(Object(value) as object).filter(
		(key) => /^[a-z_$][\w$]*$/i.test(key) && key !== 'default'
	);
	const named = keys.map((key, index) => `const v${index} = value.${key}; export { v${index} as ${key} };`);
	return [`const value = ${JSON.stringify(value)};`, 'export default value;', ...named].join('\n');
}

function compileDependency(dir: string, filename: string, text: string): string {
	const compiler = createRequire(path.join(dir, 'package.json'))('svelte/compiler') as typeof Svelte;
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
