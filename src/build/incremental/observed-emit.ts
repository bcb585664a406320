// In the packager's process: its own svelte2tsx and TypeScript, with hooks that record what they read and hand over the program.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import { digest, sha256 } from '../../base/hash.ts';
import { closure } from '../../base/lists.ts';
import { isUnder } from '../../base/paths.ts';
import type { EmitRecord } from './previous-build.ts';
import { local } from './program-files.ts';
import type { Resolution, Resolutions } from './program-files.ts';

type Compiler = typeof TypeScript;

export type EmitCall = EmitRecord['call'];
export interface Svelte2tsx {
	emitDts: (call: EmitCall) => Promise<void>;
}

/** Stands in for making the program and emitting all of it. It returns the errors, which svelte2tsx prints. */
export type Emitter = (
	load: () => { program: TypeScript.Program; resolutions: Resolutions },
	options: TypeScript.CompilerOptions,
	host: TypeScript.CompilerHost
) => readonly TypeScript.Diagnostic[];

export type Observed = Pick<EmitRecord, 'read' | 'absent' | 'converted'>;

export const hashOf = (text: string): string => digest(text);

/** svelte2tsx shows TypeScript `A.svelte` as `A.svelte.ts` or `A.svelte.js`. */
export const componentOf = (file: string): string => file.replace(/(?<=\.svelte)\.[jt]s$/, '');

export class ObservedEmit {
	readonly ts: Compiler;
	readonly tsFile: string;
	/** The module that the packager will import. */
	readonly svelte2tsx: Svelte2tsx;
	/** A hash of the code of svelte2tsx, TypeScript and Svelte's parser. */
	readonly hash: string;
	private readonly emitDts: Svelte2tsx['emitDts'];
	/** Shared by incremental runs alone, so that a full build is exactly the packager's. */
	private readonly parsed = new Map<string, TypeScript.SourceFile | undefined>();
	private onProgram?: (
		roots: string[],
		options: TypeScript.CompilerOptions,
		host: TypeScript.CompilerHost
	) => readonly TypeScript.Diagnostic[];

	/** `bin` is the packager's. */
	constructor(bin: string) {
		const fromPackager = createRequire(bin);
		const svelte2tsxFile = fromPackager.resolve('svelte2tsx');
		const fromSvelte2tsx = createRequire(svelte2tsxFile);
		this.tsFile = fromSvelte2tsx.resolve('typescript');
		this.ts = fromSvelte2tsx(this.tsFile) as Compiler;
		// TypeScript's exports cannot be replaced, so svelte2tsx gets a copy of them. Nothing else does.
		const module = fromSvelte2tsx.cache[this.tsFile]!;
		const createProgram = (...request: Parameters<NonNullable<typeof this.onProgram>>): object => ({
			emit: () => ({ emitSkipped: false, diagnostics: this.onProgram!(...request) })
		});
		module.exports = { ...this.ts, createProgram };
		try {
			this.svelte2tsx = fromPackager('svelte2tsx') as Svelte2tsx;
		} finally {
			module.exports = this.ts;
		}
		this.emitDts = this.svelte2tsx.emitDts;
		const loaded = closure([module, fromPackager.cache[svelte2tsxFile]!], ({ children }) => children);
		this.hash = digest([...loaded].map(({ filename }) => sha256(fs.readFileSync(filename))));
	}

	/** With `earlier`, the components that are as they were then are not converted again. */
	async run(call: EmitCall, emitter: Emitter, earlier?: Observed): Promise<Observed> {
		const { sys } = this.ts;
		const original = { ...sys };
		const read: Observed['read'] = {};
		const converted: Observed['converted'] = {};
		const absent = new Set<string>();
		const noting =
			(exists: (file: string) => boolean) =>
			(file: string): boolean => {
				const isThere = exists(file);
				if (!isThere && !file.includes('/node_modules') && !isUnder(file, libRoot)) absent.add(local(file));
				return isThere;
			};
		const libRoot = call.libRoot.replaceAll('\\', '/');
		sys.fileExists = noting((file) => original.fileExists(file));
		sys.directoryExists = noting((folder) => original.directoryExists(folder));
		sys.readFile = (file, encoding): string | undefined => {
			const text = original.readFile(file, encoding);
			if (text === undefined) return text;
			const name = local(file);
			read[name] = hashOf(text);
			const known = earlier?.read[name] === read[name] && earlier.converted[name];
			if (!known) return text;
			// svelte2tsx converts an empty component of the same language, and TypeScript gets the earlier result.
			converted[name] = known;
			return known.isTypeScript ? '<script lang="ts"></script>' : '';
		};
		this.onProgram = (roots, options, host): readonly TypeScript.Diagnostic[] => {
			const readFile = host.readFile.bind(host);
			host.readFile = (file): string | undefined => {
				if (componentOf(file) === file) return readFile(file);
				const name = local(componentOf(file));
				const text = converted[name]?.text ?? readFile(file);
				if (text !== undefined && !original.fileExists(file))
					converted[name] ??= { text, isTypeScript: file.endsWith('.ts') };
				return text;
			};
			const load: Parameters<Emitter>[0] = () => {
				const resolutions = recordResolutions(host);
				const program = this.ts.createProgram(roots, options, earlier ? this.quicker(host, options) : host);
				return { program, resolutions };
			};
			return emitter(load, options, host);
		};
		try {
			await this.emitDts(call);
		} finally {
			Object.assign(sys, original);
		}
		// TypeScript also asks for the folders that it is about to write to.
		return { read, converted, absent: [...absent].filter((file) => !fs.existsSync(file)) };
	}

	private quicker(
		host: TypeScript.CompilerHost,
		options: TypeScript.CompilerOptions
	): TypeScript.CompilerHost {
		const settings = digest(options);
		return {
			...host,
			// Comments are most of the DOM's declarations. Before 5.3 they cannot be skipped.
			jsDocParsingMode: (this.ts as Partial<Compiler>).JSDocParsingMode?.ParseForTypeInfo,
			getSourceFile: (file, how, ...rest) => {
				const key = [file, settings, typeof how === 'object' && how.impliedNodeFormat].join();
				const known = this.parsed.get(key);
				if (!known || known.text !== host.readFile(file))
					this.parsed.set(key, host.getSourceFile(file, how, ...rest));
				return this.parsed.get(key);
			}
		};
	}
}

/** The map fills while the program is made. TypeScript 4 calls the second of the two methods. */
function recordResolutions(host: TypeScript.CompilerHost): Resolutions {
	const resolutions: Resolutions = new Map();
	const note = (file: string, found: Resolution[]): unknown =>
		resolutions.set(file, [...(resolutions.get(file) ?? []), ...found]);
	const resolveModuleNameLiterals = host.resolveModuleNameLiterals?.bind(host);
	const resolveModuleNames = host.resolveModuleNames?.bind(host);
	if (resolveModuleNameLiterals)
		host.resolveModuleNameLiterals = (names, file, ...rest): ReturnType<typeof resolveModuleNameLiterals> => {
			const found = resolveModuleNameLiterals(names, file, ...rest);
			note(
				file,
				found.map(({ resolvedModule }) => resolvedModule)
			);
			return found;
		};
	host.resolveModuleNames = (names, file, ...rest): Resolution[] => {
		const found = resolveModuleNames!(names, file, ...rest);
		note(file, found);
		return found;
	};
	return resolutions;
}
