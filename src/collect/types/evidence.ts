import type { Reads } from './reuse/reads.ts';

/** Something in the package's own declarations that TypeScript cannot make sense of. */
export interface TypeDiagnostic {
	kind:
		/** A name that nothing declares. */
		| 'name'
		/** A name that the module or namespace asked does not export. */
		| 'member'
		/** A key that the indexed type does not have. */
		| 'index'
		/** A subpath that an installed dependency does not export. */
		| 'subpath'
		/** A dependency that has no types. */
		| 'untyped'
		| 'invalid'
		/** A component that calls `$props()`, and is declared to take none. */
		| 'empty-props'
		/** A `/// <reference>` to a file that does not ship, or to a package that is not declared. */
		| 'reference-path'
		| 'reference-types'
		/** An import that resolves in `bundler` mode alone. */
		| 'nodenext';
	file: string;
	offset: number;
	/** The name or specifier at that place. */
	subject: string;
	/** The module that a member was asked of. */
	specifier?: string;
	/** The packed file that an import means, or the specifier that names a dependency's file exactly. */
	target?: string;
	/** TypeScript's code for the error. */
	code?: number;
	/** TypeScript's message. */
	reason?: string;
}

export interface DeclaredName {
	name: string;
	file: string;
	offset?: number;
}

/** What a consumer's TypeScript makes of the shipped declarations. */
export interface TypeCheck {
	diagnostics: TypeDiagnostic[];
	/** By the declaration file of each entry, the values that it declares. */
	values: Record<string, DeclaredName[]>;
	/** By the hand-written declaration of each entry, every name that it exports, where that is certain. */
	names: Record<string, string[]>;
	/** Props that only one of a component and its hand-written declaration has. */
	mismatchedProps: (DeclaredName & { component: string; isDeclared: boolean })[];
	/** For a later run to reuse. */
	reusable?: KnownTypes;
}

export interface Examination extends Omit<TypeCheck, 'reusable'> {
	/** Declared packages that the types need, and that could not be read. */
	unavailable: string[];
}

/** The type check of one set of declarations. */
export interface KnownTypes {
	/** A hash of what the check was given. */
	key: string;
	reads: Reads;
	checked: CheckedFiles;
	examination: Examination;
}

/** What tells a later check which files a change reaches. Paths are from the package's folder. */
export interface CheckedFiles {
	/** A hash of what any file may depend on: the globals and the dependencies. */
	shared: string;
	/** For each file, a hash of its text and of where its imports lead. */
	hashes: Record<string, string>;
	withErrors: string[];
	/** How many declarations TypeScript had to check. */
	count: number;
}

/** The packager itself leaves these names undeclared in a component's declaration, whatever its author wrote. */
export const isLeftByPackager = (file: string, name: string): boolean =>
	file.endsWith('.svelte.d.ts') && /^((SvelteComponent(Typed)?|Typings|Key)$|__sveltets_)/.test(name);
