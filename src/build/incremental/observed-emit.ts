// In the packager's process: its own svelte2tsx and TypeScript, with hooks that record what they read, and can narrow them to some files.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type TypeScript from 'typescript';
import { digest } from '../../base/hash.ts';
import { listTree, relativePath } from '../../base/paths.ts';
import type { EmitRecord } from './previous-build.ts';

type Compiler = typeof TypeScript;

export type EmitCall = EmitRecord['call'] & { declarationDir: string };
export interface Svelte2tsx {
	emitDts: (call: EmitCall) => Promise<void>;
}

/** Only these files get a declaration. TypeScript reads what they import, and what declares globals. */
export interface Narrowing {
	wanted: string[];
	globals: string[];
}

export type Observed = Pick<
	EmitRecord,
	'roots' | 'read' | 'absent' | 'globals' | 'withErrors' | 'declarations' | 'whyNotReusable'
>;

/** The packager runs in the package's folder. */
export const local = (file: string): string => relativePath('.', file);

export const hashOf = (text: string): string => digest(text);

/** svelte2tsx shows TypeScript `A.svelte` as `A.svelte.ts` or `A.svelte.js`. */
const namesOf = (source: string): string[] =>
	source.endsWith('.svelte') ? [source, `${source}.ts`, `${source}.js`] : [source];

const isAmong = (names: ReadonlySet<string>, source: string): boolean =>
	namesOf(source).some((name) => names.has(name));

export class ObservedEmit {
	readonly ts: Compiler;
	readonly tsFile: string;
	/** The module that the packager will import. */
	readonly svelte2tsx: Svelte2tsx;
	private readonly emitDts: Svelte2tsx['emitDts'];
	/** Shared by narrowed runs alone, so that a full build is exactly the packager's. */
	private readonly parsed = new Map<string, TypeScript.SourceFile | undefined>();
	private narrowing?: Narrowing;
	private seen: Pick<Observed, 'roots' | 'globals' | 'withErrors' | 'whyNotReusable'> = {
		roots: [],
		globals: [],
		withErrors: []
	};

	/** `bin` is the packager's. */
	constructor(bin: string) {
		const fromPackager = createRequire(bin);
		const fromSvelte2tsx = createRequire(fromPackager.resolve('svelte2tsx'));
		this.tsFile = fromSvelte2tsx.resolve('typescript');
		this.ts = fromSvelte2tsx(this.tsFile) as Compiler;
		// TypeScript's exports cannot be replaced, so svelte2tsx gets a copy of them. Nothing else does.
		const module = fromSvelte2tsx.cache[this.tsFile]!;
		const { createProgram, parseJsonConfigFileContent } = this;
		module.exports = { ...this.ts, createProgram, parseJsonConfigFileContent };
		try {
			this.svelte2tsx = fromPackager('svelte2tsx') as Svelte2tsx;
		} finally {
			module.exports = this.ts;
		}
		this.emitDts = this.svelte2tsx.emitDts;
	}

	async run(call: EmitCall, narrowing?: Narrowing): Promise<Observed> {
		const { sys } = this.ts;
		const original = { ...sys };
		const read: Observed['read'] = {};
		const absent = new Set<string>();
		const noting =
			(exists: (file: string) => boolean) =>
			(file: string): boolean => {
				const isThere = exists(file);
				if (!isThere && !file.includes('/node_modules') && !file.startsWith(libRoot)) absent.add(local(file));
				return isThere;
			};
		const libRoot = `${path.resolve(call.libRoot).replaceAll('\\', '/')}/`;
		sys.fileExists = noting((file) => original.fileExists(file));
		sys.directoryExists = noting((folder) => original.directoryExists(folder));
		sys.readFile = (file, encoding): string | undefined => {
			const text = original.readFile(file, encoding);
			if (text !== undefined) read[local(file)] = hashOf(text);
			return text;
		};
		this.narrowing = narrowing;
		this.seen = {
			roots: [],
			globals: [],
			withErrors: [],
			whyNotReusable: 'this version of svelte2tsx does not support incremental builds'
		};
		try {
			await this.emitDts(call);
		} finally {
			Object.assign(sys, original);
		}

		const out = path.resolve(call.declarationDir);
		const declarations = listTree(out).map((file) => [file, fs.readFileSync(path.join(out, file), 'utf8')]);
		return {
			...this.seen,
			read,
			// TypeScript also asks for the folders that it is about to write to.
			absent: [...absent].filter((file) => !sys.fileExists(file) && !sys.directoryExists(file)),
			declarations: Object.fromEntries(declarations) as Record<string, string>
		};
	}

	/** svelte2tsx converts every component in this list at once, and any other when it is imported. */
	private readonly parseJsonConfigFileContent: Compiler['parseJsonConfigFileContent'] = (...request) => {
		const parsed = this.ts.parseJsonConfigFileContent(...request);
		this.seen.roots = parsed.fileNames.map(local);
		if (!this.narrowing) return parsed;
		const kept = new Set([...this.narrowing.wanted, ...this.narrowing.globals]);
		const all = new Set(this.seen.roots);
		// Once converted, `A.svelte` hides a real `A.svelte.ts`, as it does in a full build.
		const isKept = (file: string): boolean =>
			isAmong(kept, file) ||
			namesOf(file)
				.slice(1)
				.some((name) => all.has(name));
		return { ...parsed, fileNames: parsed.fileNames.filter((file) => isKept(local(file))) };
	};

	private readonly createProgram = (
		roots: string[],
		options: TypeScript.CompilerOptions,
		host: TypeScript.CompilerHost
	): TypeScript.Program => {
		this.seen.whyNotReusable = incompatibleOption(options);
		return this.narrowing
			? this.narrowedProgram(this.narrowing, roots, options, host)
			: this.observed(this.ts.createProgram(roots, options, host));
	};

	private observed(program: TypeScript.Program): TypeScript.Program {
		this.seen.globals = program
			.getSourceFiles()
			.filter((file) => !program.isSourceFileDefaultLibrary(file) && this.declaresGlobals(file))
			.map(({ fileName }) => local(fileName));
		const emit: TypeScript.Program['emit'] = (...request) => {
			const result = program.emit(...request);
			const named = new Set(result.diagnostics.flatMap(({ file }) => (file ? local(file.fileName) : [])));
			this.seen.withErrors = this.seen.roots.filter((root) => isAmong(named, root));
			return result;
		};
		return { ...program, emit };
	}

	private narrowedProgram(
		{ wanted, globals }: Narrowing,
		roots: string[],
		options: TypeScript.CompilerOptions,
		host: TypeScript.CompilerHost
	): TypeScript.Program {
		const given = new Set(roots.map(local));
		const others = globals.filter((file) => !given.has(file)).map((file) => path.resolve(file));
		const program = this.ts.createProgram([...roots, ...others], options, {
			...host,
			// Comments are most of the DOM's declarations. Before 5.3 they cannot be skipped.
			jsDocParsingMode: (this.ts as Partial<Compiler>).JSDocParsingMode?.ParseForTypeInfo,
			getSourceFile: (file, ...rest) => {
				const known = this.parsed.get(file);
				if (!known || known.text !== host.readFile(file))
					this.parsed.set(file, host.getSourceFile(file, ...rest));
				return this.parsed.get(file);
			}
		});
		const names = new Set(wanted.flatMap(namesOf));
		const emit = (): TypeScript.EmitResult => ({
			emitSkipped: false,
			diagnostics: program
				.getSourceFiles()
				.filter(({ fileName }) => names.has(local(fileName)))
				.flatMap((file) => program.emit(file).diagnostics)
		});
		return { ...program, emit };
	}

	/** By pattern, since a file too many only costs time. */
	private declaresGlobals(file: TypeScript.SourceFile): boolean {
		if (file.fileName.endsWith('.json')) return false;
		return (
			!this.ts.isExternalModule(file) ||
			/\bdeclare\s+(global|module)\b|\bexport as namespace\b/.test(file.text)
		);
	}
}

function incompatibleOption({
	declarationMap,
	stripInternal
}: TypeScript.CompilerOptions): string | undefined {
	if (declarationMap) return '`declarationMap` is on';
	// What a declaration leaves out may still reach another file's.
	return stripInternal ? '`stripInternal` is on' : undefined;
}
