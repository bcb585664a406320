// What the probe found, as the rules read it.

/** An import of a name that the module lacks. If it is CommonJS, its default export may have it. */
export interface MissingExport {
	name: string;
	specifier: string;
	commonJs: boolean;
}

export interface ServerThrow {
	file: string;
	offset?: number;
	/** The entry whose import threw: the root, if that did. */
	subpath: string;
	/** `missing-member` is a property of `undefined` that is read, or a method that does not exist. */
	kind: 'not-defined' | 'not-initialized' | 'missing-member' | 'other';
	/** The variable that is not defined or not initialised. For the other kinds, the error's name. */
	name: string;
	/** The error's name and message, to show to the user. */
	text: string;
	/** Where it is a dependency that threw. */
	dependency?: string;
	/** Where an imported name does not exist. */
	missing?: MissingExport;
}

/** A browser global that was not defined in a render with no props, at the innermost line of the package. */
export interface RenderThrow {
	file: string;
	offset?: number;
	name: string;
	component: string;
	/** A given prop keeps it from running. */
	isDefault: boolean;
	inDependency: boolean;
}

/** The import of a default that a render could not call, since Node leaves it wrapped in `module.exports`. */
export interface WrappedDefault {
	file: string;
	offset: number;
	specifier: string;
	local: string;
}

/** What came of importing the entry points in Node, and of rendering their components. */
export interface ServerImport {
	throws: ServerThrow[];
	renderThrows: RenderThrow[];
	wrappedDefaults: WrappedDefault[];
	/** The files that ran without a throw. */
	loaded: ReadonlySet<string>;
}
