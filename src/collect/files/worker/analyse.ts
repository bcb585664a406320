import { GateError } from '../../../base/errors.ts';
import { isTypeScript, kindOf } from '../../../base/file-kinds.ts';
import { assetsAt } from '../../../base/syntax/assets.ts';
import { GlobalCollector } from '../../../base/syntax/browser-globals.ts';
import { findClassApi } from '../../../base/syntax/class-api.ts';
import { exportedNames } from '../../../base/syntax/exports.ts';
import { importAt } from '../../../base/syntax/imports.ts';
import type { Import } from '../../../base/syntax/imports.ts';
import { isTooDeep, parseFile, syntaxErrorOf } from '../../../base/syntax/parse.ts';
import { propDefaultsOf } from '../../../base/syntax/props.ts';
import { scanTypeImports } from '../../../base/syntax/scan-imports.ts';
import { visit } from '../../../base/syntax/tree.ts';
import type { Tree } from '../../../base/syntax/tree.ts';
import { emptyFacts } from '../facts.ts';
import type { FileFacts, FileJob, JobsRequest, Toolchain } from '../facts.ts';
import { compileBothSides } from './compile.ts';
import type { Compiled } from './compile.ts';
import { bundledCompiler, compilerOf, majorOf } from './compiler.ts';
import { ConstructCollector } from './constructs.ts';

export function analyseFiles({ toolchain, jobs }: JobsRequest<FileJob>): FileFacts[] {
	return jobs.map((job) => {
		try {
			return analyseFile(toolchain, job);
		} catch (error) {
			if (!isTooDeep(error)) throw error;
			throw new GateError(`${job.file} nests too deeply to be parsed.`, { cause: error });
		}
	});
}

function analyseFile(toolchain: Toolchain, job: FileJob): FileFacts {
	const { file, text } = job;
	const kind = kindOf(file)!;
	const compiles = kind === 'component' || (kind === 'runes-module' && !isTypeScript(file));
	const facts: FileFacts = { ...emptyFacts(kind), ...(compiles && compileAsConsumers(toolchain, job)) };

	let tree: Tree;
	try {
		tree = parseFile(file, text);
	} catch (error) {
		if (isTooDeep(error)) throw error;
		const { message, offset } = syntaxErrorOf(error);
		if (facts.diagnostics.some(({ severity }) => severity === 'error')) return facts;
		if (kind === 'declaration') return scanDeclaration(text);
		// Only in plain JavaScript is our parser's error certain. TypeScript or the project's Svelte may accept the file.
		if (compiles || isTypeScript(file)) return { ...facts, unread: message };
		return { ...facts, diagnostics: [{ severity: 'error', code: 'js_parse_error', message, offset }] };
	}

	const constructs = new ConstructCollector(kind);
	const globals = new GlobalCollector();
	let hasGenericComponent = false;
	visit(tree, constructs.visit, globals.visit, (node, path) => {
		hasGenericComponent ||=
			node.type === 'Identifier' && node.name === 'SvelteComponent' && text[node.end] === '<';
		const found = importAt(node, path);
		if (found) facts.imports.push(kind === 'declaration' ? { ...found, kind: 'type' } : found);
		facts.imports.push(...assetsAt(node));
	});
	if (kind === 'declaration')
		return hasGenericComponent ? { ...facts, imports: facts.imports.map(markGeneric) } : facts;
	return {
		...facts,
		exports: isTypeScript(file) ? undefined : exportedNames(tree),
		constructs: constructs.found,
		browserGlobals: globals.uses,
		helperCalls: globals.helperCalls,
		effects: globals.effects,
		propDefaults: propDefaultsOf(tree),
		classApi: findClassApi(tree, text)
	};
}

function markGeneric(found: Import): Import {
	const names = [...found.names.map(({ name }) => name), ...(found.typeNames ?? [])];
	return found.specifier === 'svelte' && names.includes('SvelteComponent')
		? { ...found, genericComponent: true }
		: found;
}

function scanDeclaration(text: string): FileFacts {
	try {
		return { ...emptyFacts('declaration'), imports: scanTypeImports(text) };
	} catch (error) {
		return { ...emptyFacts('declaration'), unread: syntaxErrorOf(error).message };
	}
}

/** With the project's compiler and, where that is older than Svelte 5, with the bundled one too. */
function compileAsConsumers(
	toolchain: Toolchain,
	job: FileJob
): Compiled & Pick<FileFacts, 'compilesWithSvelte5'> {
	const compiler = compilerOf(toolchain);
	if (majorOf(compiler) >= 5)
		return toolchain.svelte || toolchain.allowsSvelte5
			? compileBothSides(compiler, job)
			: { diagnostics: [] };

	const own = kindOf(job.file) === 'component' ? compileBothSides(compiler, job) : { diagnostics: [] };
	if (own.diagnostics.some(({ severity }) => severity === 'error')) return own;
	const error = compileBothSides(bundledCompiler, job).diagnostics.find(
		({ severity }) => severity === 'error'
	);
	if (!error) return { ...own, compilesWithSvelte5: true };
	return toolchain.allowsSvelte5
		? { ...own, diagnostics: [...own.diagnostics, { ...error, svelte5: true }] }
		: own;
}
