// In the packager's process: all that each file of a TypeScript program contributes to declarations.
import path from 'node:path';
import type TypeScript from 'typescript';
import { digest, sha256 } from '../../base/hash.ts';
import { groupBy, remember } from '../../base/lists.ts';
import { isUnder, relativePath } from '../../base/paths.ts';
import type { ProgramFiles } from './previous-build.ts';

type Compiler = typeof TypeScript;

/** `originalPath` is the path before symbolic links were followed. */
export type Resolution = (TypeScript.ResolvedModule & { originalPath?: string }) | undefined;
/** By importing file, in the order of its imports. */
export type Resolutions = Map<string, Resolution[]>;

/** What TypeScript sets on a file without declaring it. */
type SourceFile = TypeScript.SourceFile & {
	/** For a second copy of a package of the same version. */
	redirectInfo?: { redirectTarget: TypeScript.SourceFile };
	jsGlobalAugmentations?: unknown;
};

/** The packager runs in the package's folder. */
export const local = (file: string): string => relativePath('.', file);

/** A hash of the package.json files that govern a folder, less what changes with every release and no declaration shows. */
export function manifestHasher({ sys }: Compiler): (folder: string) => string {
	const hashes = new Map<string, string>();
	const hashAt = (folder: string): string =>
		remember(hashes, folder, () => {
			const text = sys.readFile(path.join(folder, 'package.json'));
			const manifest = text === undefined ? undefined : withoutVersions(text);
			const isLast = manifest?.name !== undefined || path.dirname(folder) === folder;
			// As a text, since the order of the conditions counts.
			return digest([JSON.stringify(manifest), isLast || hashAt(path.dirname(folder))]);
		});
	return hashAt;
}

function withoutVersions(text: string): Record<string, unknown> {
	try {
		const manifest = JSON.parse(text) as Record<string, object | undefined>;
		const dependencies = Object.keys({ ...manifest.dependencies });
		return { ...manifest, dependencies, version: undefined, scripts: undefined, devDependencies: undefined };
	} catch {
		// TypeScript also accepts comments.
		return { text };
	}
}

/** The program's files in its order, less what only the type checker knows. */
export function filesOf(ts: Compiler, program: TypeScript.Program, resolutions: Resolutions): ProgramFiles {
	const names = new Map<string, string>();
	const nameOf = (file: string): string => remember(names, file, () => local(file));
	const manifestAt = manifestHasher(ts);
	const links = linkedPackages(resolutions);
	const outputOf = ({ fileName }: SourceFile): string => fileName.replace(/\.[jt]sx?$/, '');
	const byOutput = groupBy(program.getSourceFiles(), outputOf);
	return Object.fromEntries(
		program.getSourceFiles().map((file: SourceFile) => {
			const name = nameOf(file.fileName);
			const targets = [
				...(resolutions.get(file.fileName) ?? []).map((each) => each?.resolvedFileName),
				file.redirectInfo?.redirectTarget.fileName
			].map((target) => target && nameOf(program.getSourceFile(target)?.fileName ?? target));
			const key = digest([
				sha256(file.text),
				targets,
				manifestAt(path.dirname(path.resolve(file.fileName))),
				// TypeScript names a linked package by the links that any import went through.
				links.filter(({ real }) => isUnder(name, real)),
				program.isSourceFileFromExternalLibrary(file),
				// Two files whose declarations would have one name get none.
				byOutput.get(outputOf(file))!.length
			]);
			const imports = [...new Set(targets)].filter((target) => target !== undefined);
			return [name, { key, imports }];
		})
	);
}

function linkedPackages(resolutions: Resolutions): { link: string; real: string }[] {
	const links = new Map<string, string>();
	for (const each of [...resolutions.values()].flat()) {
		const [, link, rest] =
			/^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)(.*)$/.exec(each?.originalPath ?? '') ?? [];
		if (link) links.set(link, each!.resolvedFileName.slice(0, -rest!.length || undefined));
	}
	return [...links.keys()].sort().map((link) => ({ link: local(link), real: local(links.get(link)!) }));
}

/** Adds how each file is visible to those that do not import it. */
export function withVisibility(ts: Compiler, program: TypeScript.Program, files: ProgramFiles): ProgramFiles {
	const reExports = reExportsByOrigin(ts, program);
	return Object.fromEntries(
		program.getSourceFiles().map((file) => {
			const name = local(file.fileName);
			const visibility = {
				reExportedAs: reExports.has(file) ? digest(reExports.get(file)) : undefined,
				isGlobal: declaresGlobals(ts, file) || undefined,
				// The declaration of a JavaScript file is written from its resolved exports, not from its text.
				onlyReExports: (/\.[cm]?ts$/.test(name) && file.statements.every(ts.isExportDeclaration)) || undefined
			};
			return [name, { ...files[name]!, ...visibility }];
		})
	);
}

/** To name an inferred type, TypeScript chooses among all modules of the program that export it, imported or not. */
function reExportsByOrigin(ts: Compiler, program: TypeScript.Program): Map<SourceFile, string[]> {
	const checker = program.getTypeChecker();
	const byOrigin = new Map<SourceFile, string[]>();
	for (const file of program.getSourceFiles()) {
		const module = checker.getSymbolAtLocation(file);
		const name = local(file.fileName);
		for (const exported of module ? checker.getExportsOfModule(module) : []) {
			const target = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
			for (const declaration of target.declarations ?? []) {
				const origin = declaration.getSourceFile();
				// A module's own name is its absolute path.
				const what = ts.isSourceFile(declaration) ? '*' : target.name;
				if (origin !== file) remember(byOrigin, origin, () => []).push(`${name} ${exported.name} ${what}`);
			}
		}
	}
	return byOrigin;
}

/** By pattern, since a file too many only costs time. */
function declaresGlobals(ts: Compiler, file: SourceFile): boolean {
	if (file.fileName.endsWith('.json')) return false;
	return (
		!ts.isExternalModule(file) ||
		file.jsGlobalAugmentations !== undefined ||
		/\bdeclare\s+(global|module)\b|\bexport\s+as\s+namespace\b/.test(file.text)
	);
}
