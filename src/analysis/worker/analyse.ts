import { GateError } from '../../core/errors.ts';
import { isTypeScript, kindOf } from '../../core/file-kinds.ts';
import { importAt } from '../../syntax/imports.ts';
import { dottedName, parseFile, syntaxErrorOf, visit } from '../../syntax/tree.ts';
import type { Tree } from '../../syntax/tree.ts';
import type { FileFacts, FileJob, Toolchain } from '../facts.ts';
import { compileBothSides } from './compile.ts';
import { compilerOf } from './toolchain.ts';

export function analyseFiles({ toolchain, jobs }: { toolchain: Toolchain; jobs: FileJob[] }): FileFacts[] {
	return jobs.map((job) => {
		try {
			return analyseFile(toolchain, job);
		} catch (error) {
			if (!(error instanceof RangeError)) throw error;
			throw new GateError(`${job.file} nests too deeply to be parsed.`, { cause: error });
		}
	});
}

function analyseFile(toolchain: Toolchain, job: FileJob): FileFacts {
	const { file, text } = job;
	const kind = kindOf(file)!;
	const facts: FileFacts = { kind, diagnostics: [], imports: [], marks: [] };

	const compiler = compilerOf(toolchain);
	const compiles =
		kind === 'component' || (kind === 'runes-module' && !isTypeScript(file) && compiler.compileModule);
	if (compiles) facts.diagnostics = compileBothSides(compiler, job).diagnostics;

	let tree: Tree;
	try {
		tree = parseFile(file, text);
	} catch (error) {
		if (error instanceof RangeError) throw error;
		const { message, offset } = syntaxErrorOf(error);
		if (facts.diagnostics.some(({ severity }) => severity === 'error')) return facts;
		// Our parser has the last word on JavaScript alone: TypeScript and the project's Svelte may know better.
		if (compiles || isTypeScript(file)) return { ...facts, unread: message };
		return { ...facts, diagnostics: [{ severity: 'error', code: 'js_parse_error', message, offset }] };
	}

	visit(tree, (node, path) => {
		const found = importAt(node, path);
		if (found) facts.imports.push(kind === 'declaration' ? { ...found, kind: 'type' } : found);
		if (node.type === 'MemberExpression' && dottedName(node) === 'import.meta.env')
			facts.marks.push({ kind: 'import-meta-env', offset: node.start, detail: '' });
	});
	return facts;
}
