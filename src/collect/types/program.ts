import path from 'node:path';
import type TypeScript from 'typescript';
import { toPosix } from '../../base/paths.ts';
import { packageNameOf, typesPackageOf } from '../../project/manifest.ts';
import { consumerOptions, loadCompiler, sharingHost } from '../typescript/compiler.ts';
import type { Compiler } from '../typescript/compiler.ts';
import type { TypeDiagnostic } from './evidence.ts';
import { isGlobal } from './protocol.ts';
import type { ConsumerView } from './protocol.ts';
import { recordingHost } from './reuse/reads.ts';
import type { Reads } from './reuse/reads.ts';

export interface OwnImport {
	file: TypeScript.SourceFile;
	literal: TypeScript.StringLiteralLike;
	/** The declarations that it leads to. */
	target?: string;
}

const nameIn = (reference: string | TypeScript.FileReference): string =>
	typeof reference === 'string' ? reference : reference.fileName;

/** The shipped declarations as a consumer's TypeScript has them: only packed files, and only declared dependencies. */
export class ConsumerProgram {
	readonly ts: Compiler;
	readonly view: ConsumerView;
	readonly program: TypeScript.Program;
	readonly checker: TypeScript.TypeChecker;
	readonly imports: OwnImport[] = [];
	/** Where each import of any file leads, also in the dependencies. */
	readonly resolutions: { from: string; to?: string }[] = [];
	readonly reads: Reads;
	readonly brokenReferences: TypeDiagnostic[] = [];
	/** Declared packages whose types were needed and are not installed. */
	readonly unavailable = new Set<string>();
	private readonly names: Map<string, string>;
	private readonly options: TypeScript.CompilerOptions;
	private readonly host: TypeScript.CompilerHost;
	/** Dependencies are looked up as if from this file, since a tarball is unpacked elsewhere. */
	private readonly importer: string;
	private readonly fromOwnFiles = new Map<string, TypeScript.ResolvedModuleWithFailedLookupLocations>();

	constructor(view: ConsumerView) {
		const ts = (this.ts = loadCompiler(view));
		this.view = view;
		this.names = new Map(view.packed.map((file) => [this.pathOf(file), file]));
		this.importer = toPosix(path.join(view.home, 'index.d.ts'));
		({ host: this.host, reads: this.reads } = recordingHost(sharingHost(ts), view));
		this.options = { ...consumerOptions(ts), types: view.present.filter(isGlobal) };
		for (const name of view.absent.filter(isGlobal)) this.unavailable.add(name);

		const cache = ts.createModuleResolutionCache(view.home, (file) => file, this.options);
		this.program = ts.createProgram(
			view.roots.map((file) => this.pathOf(file)),
			this.options,
			{
				...this.host,
				getSourceFile: (...request) => this.withoutBrokenReferences(this.host.getSourceFile(...request)),
				resolveModuleNameLiterals: (literals, from, _project, options, file) =>
					literals.map((literal) => {
						const isOwn = this.names.has(from);
						const result = isOwn
							? this.resolveOwn(literal.text, from)
							: ts.resolveModuleName(literal.text, from, options, this.host, cache);
						const found = result.resolvedModule?.resolvedFileName;
						this.resolutions.push({ from, to: found });
						const target = found && /\.([cm]?ts|tsx|json)$/.test(found) ? found : undefined;
						if (isOwn) this.imports.push({ file, literal, target });
						return result;
					}),
				resolveTypeReferenceDirectiveReferences: (references, from, _project, options, file) =>
					references.map((reference: string | TypeScript.FileReference) =>
						ts.resolveTypeReferenceDirective(
							nameIn(reference),
							file && (!this.names.has(from) || nameIn(reference).startsWith('.')) ? from : this.importer,
							options,
							this.host
						)
					)
			}
		);
		this.checker = this.program.getTypeChecker();
	}

	pathOf(file: string): string {
		return toPosix(path.join(this.view.dir, file));
	}

	/** The name of a packed file. Undefined for any other. */
	nameOf(fileName: string): string | undefined {
		return this.names.get(fileName);
	}

	ownDeclarations(): TypeScript.SourceFile[] {
		return this.program
			.getSourceFiles()
			.filter(({ fileName, isDeclarationFile }) => isDeclarationFile && this.names.has(fileName));
	}

	moduleOf(file: string): TypeScript.Symbol | undefined {
		const source = this.program.getSourceFile(this.pathOf(file));
		return source && this.checker.getSymbolAtLocation(source);
	}

	isOwn(specifier: string): boolean {
		return /^[.#/]/.test(specifier) || packageNameOf(specifier) === this.view.manifest.name;
	}

	/** The packed file that an import leads to under `nodenext`. */
	resolveInNode(specifier: string, from: string): string | undefined {
		const { ts } = this;
		const options = { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext };
		const host = this.packedHost();
		const mode = ts.getImpliedNodeFormatForFile(from, undefined, host, options);
		return ts.resolveModuleName(specifier, from, options, host, undefined, undefined, mode).resolvedModule
			?.resolvedFileName;
	}

	resolveDependency(specifier: string): TypeScript.ResolvedModuleWithFailedLookupLocations {
		const { present, absent } = this.view;
		const name = packageNameOf(specifier);
		const types = typesPackageOf(name);
		if (absent.includes(name)) this.unavailable.add(name);
		if (absent.includes(name) || !(present.includes(name) || present.includes(types)))
			return { resolvedModule: undefined };
		const isHidden = (file: string): boolean =>
			!present.includes(types) && file.includes(`/node_modules/${types}/`);
		return this.ts.resolveModuleName(specifier, this.importer, this.options, {
			...this.host,
			fileExists: (file) => !isHidden(file) && this.host.fileExists(file)
		});
	}

	private resolveOwn(specifier: string, from: string): TypeScript.ResolvedModuleWithFailedLookupLocations {
		const isOwn = this.isOwn(specifier);
		const key = isOwn ? `${path.dirname(from)}\0${specifier}` : specifier;
		const result =
			this.fromOwnFiles.get(key) ??
			(isOwn
				? this.ts.resolveModuleName(specifier, from, this.options, this.packedHost())
				: this.resolveDependency(specifier));
		this.fromOwnFiles.set(key, result);
		return result;
	}

	private packedHost(): TypeScript.ModuleResolutionHost {
		const manifest = this.pathOf('package.json');
		return {
			fileExists: (file) => file === manifest || this.names.has(file),
			readFile: (file) => (file === manifest ? JSON.stringify(this.view.manifest) : this.host.readFile(file))
		};
	}

	/** TypeScript would follow a reference to whatever is on this disk, so those that a consumer lacks are taken out. */
	private withoutBrokenReferences(source?: TypeScript.SourceFile): TypeScript.SourceFile | undefined {
		const file = source && this.names.get(source.fileName);
		if (!source || !file) return source;
		const drop = (kind: TypeDiagnostic['kind'], { fileName, pos }: TypeScript.FileReference): false => {
			this.brokenReferences.push({ kind, file, offset: pos - 1, subject: fileName });
			return false;
		};
		source.referencedFiles = source.referencedFiles.filter((reference) => {
			const target = this.ts.resolveTripleslashReference(reference.fileName, source.fileName);
			const isPacked = ['', '.d.ts', '.ts'].some((ending) => this.names.has(target + ending));
			return isPacked || drop('reference-path', reference);
		});
		source.typeReferenceDirectives = source.typeReferenceDirectives.filter((reference) => {
			if (this.isOwn(reference.fileName)) return true;
			const name = packageNameOf(reference.fileName);
			const providers = [name, typesPackageOf(name)];
			if (providers.some((each) => this.view.present.includes(each))) return true;
			const absent = providers.find((each) => this.view.absent.includes(each));
			if (absent) this.unavailable.add(absent);
			return !absent && drop('reference-types', reference);
		});
		return source;
	}
}
