import { isBuiltin } from 'node:module';
import path from 'node:path';
import { resolve as resolveMap } from 'resolve.exports';
import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { isUnder, normalise } from '../../base/paths.ts';
import {
	candidatePaths,
	declarationsOf,
	isRelative,
	suffixes,
	typeScriptSourcesOf
} from '../../base/resolve.ts';
import type { Import } from '../../base/syntax/imports.ts';
import { packageNameOf } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';

type Mismatch = 'extension' | 'directory' | 'typescript' | 'case';

export type Resolution =
	| { kind: 'file'; file: string }
	/** A type import of a packed file that has no declaration. */
	| { kind: 'untyped'; file: string }
	/** The specifier is not exact, but it is clear which packed file was meant. `fatal` if not even Vite finds it, `ambiguous` if it may mean another file too. */
	| { kind: 'inexact'; file: string; mismatch: Mismatch; fatal: boolean; ambiguous: boolean; write: string }
	| { kind: 'unpacked' | 'missing' | 'outside'; wanted: string }
	/** A self-reference or `#` import that the manifest does not map. */
	| { kind: 'unmapped' }
	| { kind: 'package'; name: string }
	/** A built-in, a URL, or a module that a bundler plugin supplies. */
	| { kind: 'provided' };

export const fileOfResolution = (resolution: Resolution): string | undefined =>
	'file' in resolution ? resolution.file : undefined;

/** Whether no bundler finds the file. */
export const isUnresolved = (resolution: Resolution): boolean =>
	resolution.kind === 'inexact'
		? resolution.fatal
		: /^(missing|unpacked|outside|unmapped)$/.test(resolution.kind);

/** The file that an import loads as it is. With a query such as `?raw`, the bundler makes another module of it. */
export const moduleOf = (edge: { specifier: string; resolution: Resolution }): string | undefined =>
	edge.specifier.includes('?') ? undefined : fileOfResolution(edge.resolution);

/** `?raw`, `#icon` and the like are no part of the name that a bundler looks up. A leading `#` is. */
export function splitSpecifier(specifier: string): { name: string; query: string } {
	const [, name = '', query = ''] = /^(.[^?#]*)?(.*)$/s.exec(specifier) ?? [];
	return { name, query };
}

export interface Files {
	manifest: Manifest;
	packed: ReadonlySet<string>;
	/** The folders that the packager wrote. */
	outputs: string[];
	/** Whether a file is on disk, packed or not. */
	exists: (file: string) => boolean;
}

/** What `subpath` or a `#` name leads to under the given conditions, or undefined if nothing. */
export function lookUp(manifest: Manifest, subpath: string, conditions: string[]): string | undefined {
	try {
		const [target] = resolveMap({ name: '', ...manifest }, subpath, { unsafe: true, conditions }) ?? [];
		return target;
	} catch {
		// resolve.exports throws to say that there is no match.
		return undefined;
	}
}

export const bundlerConditions = ['svelte', 'browser', 'module', 'import'];
export const serverConditions = ['svelte', 'node', 'import'];
export const typeConditions = ['types', 'import'];

/** Resolves imports as a consumer's bundler and type checker would, against the packed files alone. */
export class Resolver {
	private readonly files: Files;
	private readonly byLowerCase: Map<string, string>;

	constructor(files: Files) {
		this.files = files;
		this.byLowerCase = new Map([...files.packed].map((file) => [file.toLowerCase(), file]));
	}

	resolve(importer: string, { specifier, kind }: Pick<Import, 'specifier' | 'kind'>): Resolution {
		const { manifest } = this.files;
		const { name } = splitSpecifier(specifier);
		if (isRelative(name)) {
			const wanted = normalise(path.posix.join(path.posix.dirname(importer), name));
			return this.toFile(importer, wanted, kind === 'type', specifier);
		}
		if (isBuiltin(name) || /^[a-z][a-z\d+.-]+:/i.test(name)) return { kind: 'provided' };

		const isSelf = packageNameOf(name) === manifest.name;
		if (!isSelf && !name.startsWith('#')) return { kind: 'package', name: packageNameOf(name) };
		if (isSelf && !manifest.exports) return { kind: 'provided' };

		const subpath = isSelf ? `.${name.slice(manifest.name!.length)}` : name;
		const attempts = [...(kind === 'type' ? [typeConditions] : []), bundlerConditions, serverConditions];
		const target = attempts.map((conditions) => lookUp(manifest, subpath, conditions)).find(Boolean);
		if (!target) return { kind: 'unmapped' };
		if (!target.startsWith('.'))
			return isBuiltin(target) ? { kind: 'provided' } : { kind: 'package', name: packageNameOf(target) };
		return this.toFile(importer, normalise(target), kind === 'type', specifier);
	}

	private toFile(importer: string, wanted: string, typesOnly: boolean, specifier: string): Resolution {
		const { packed, outputs, exists } = this.files;
		// `./menu/`, `.` and `..` name the folder, also beside a file of its name.
		const isFolder = /(^|\/)\.{0,2}$/.test(splitSpecifier(specifier).name);
		const declarations = typesOnly ? declarationsOf(isFolder ? normalise(`${wanted}/index`) : wanted) : [];
		const declaration = declarations.find((file) => packed.has(file));
		if (declaration) return { kind: 'file', file: declaration };
		if (!typesOnly && !isFolder && packed.has(wanted)) return { kind: 'file', file: wanted };

		const usual = filesViteTries(wanted, importer);
		const tried = usual.filter(({ mismatch }) => !isFolder || mismatch === 'directory');
		const guessed = [...usual.filter((each) => !tried.includes(each)), ...filesViteMisses(wanted)];
		const isPacked = ({ file }: Candidate): boolean => packed.has(file);
		const inAnyCase = (names: string[]): string | undefined =>
			names.map((file) => this.byLowerCase.get(file.toLowerCase())).find(Boolean);
		const inexact = (file: string, mismatch: Mismatch, fatal: boolean, ambiguous = false): Resolution => {
			const write = specifierFor(importer, file, specifier);
			return { kind: 'inexact', file, mismatch, fatal, ambiguous, write };
		};
		const found = tried.find(isPacked);
		const hit = found ?? guessed.find(isPacked);
		if (hit && typesOnly) return { kind: kindOf(hit.file) ? 'untyped' : 'file', file: hit.file };
		if (found) {
			// Shipped TypeScript needs a bundler anyway, and those all fill in what is left out.
			if (!found.mismatch || isTypeScript(found.file)) return { kind: 'file', file: found.file };
			// A folder's own package.json may name another file than its index.
			const hasManifest = found.mismatch === 'directory' && packed.has(`${wanted}/package.json`);
			return inexact(found.file, found.mismatch, false, hasManifest);
		}
		// Where the file system ignores case, Vite loads this file, so it comes before any guess.
		const onMac = inAnyCase([...declarations, ...tried.map(({ file }) => file)]);
		if (onMac) return inexact(onMac, 'case', true, hit !== undefined);
		if (hit) return inexact(hit.file, hit.mismatch ?? 'directory', true);

		const names = [...declarations, ...[...tried, ...guessed].map(({ file }) => file)];
		const otherCase = inAnyCase(names);
		if (otherCase) return inexact(otherCase, 'case', true);

		const home = outputs.find((output) => isUnder(importer, output)) ?? '.';
		if (!isUnder(wanted, home) && !outputs.some((output) => isUnder(wanted, output)))
			return { kind: 'outside', wanted };
		const unpacked = names.find(exists);
		return unpacked ? { kind: 'unpacked', wanted: unpacked } : { kind: 'missing', wanted };
	}
}

interface Candidate {
	file: string;
	mismatch?: Mismatch;
}

const candidatesFor = (wanted: string, order: 'vite' | 'unsupported'): Candidate[] =>
	candidatePaths(wanted, order).map((file, index) => {
		const suffix = suffixes[order][index]!;
		return suffix ? { file, mismatch: suffix.startsWith('/') ? 'directory' : 'extension' } : { file };
	});

/** In Vite's order, so that a fix names the file that apps load today. */
function filesViteTries(wanted: string, importer: string): Candidate[] {
	// Older releases of Vite try `.ts` for `.js` only where the importer may be TypeScript itself.
	const sources = /\.([cm]?ts|tsx|svelte)$/.test(importer) ? typeScriptSourcesOf(wanted) : [];
	const [exact, ...others] = candidatesFor(wanted, 'vite');
	return [exact!, ...sources.map((file) => ({ file })), ...others];
}

/** What the author may have meant where Vite finds nothing. */
const filesViteMisses = (wanted: string): Candidate[] => [
	...(isTypeScript(wanted) ? [{ file: wanted.replace(/ts$/, 'js'), mismatch: 'typescript' as const }] : []),
	...candidatesFor(wanted, 'unsupported')
];

/** How `importer` should name `file`, which it calls `specifier` now. A declaration is named by the file that it describes. */
export function specifierFor(importer: string, file: string, specifier: string): string {
	const { name, query } = splitSpecifier(specifier);
	const folder = path.posix.dirname(importer);
	const described = file.replace(
		/\.d\.([cm]?)ts$/,
		/\.svelte\.d\.ts$/.test(file) && name.endsWith('.svelte') ? '' : '.$1js'
	);
	const relative = path.posix.relative(folder, described);
	const respelled = isRelative(name) && applyPathChange(path.posix.join(folder, name), described, name);
	return (respelled || (relative.startsWith('../') ? relative : `./${relative}`)) + query;
}

/** Applies the change from `before` to `after` to `spelling`, another path for `before`. Undefined unless both end in the part that changes. */
export function applyPathChange(before: string, after: string, spelling: string): string | undefined {
	const partsOf = (specifier: string): string[] => specifier.replace(/\/$/, '').split('/');
	const [old, wanted, own] = [partsOf(before), partsOf(after), partsOf(spelling)];
	const differsAt = old.findIndex((part, index) => part !== wanted[index]);
	const shared = differsAt < 0 ? old.length : differsAt;
	const kept = own.length - (old.length - shared);
	const endsAlike = kept > 0 && own.slice(kept).join('/') === old.slice(shared).join('/');
	return endsAlike ? [...own.slice(0, kept), ...wanted.slice(shared)].join('/') : undefined;
}

/** An import in a shipped file, with what it leads to. */
export interface Edge extends Import {
	file: string;
	resolution: Resolution;
}

export function declarationOf(packed: ReadonlySet<string>, file: string): string | undefined {
	return declarationsOf(file).find(
		(name) => packed.has(name) && !(file.endsWith('.svelte') && name === `${file}.ts`)
	);
}
