// What a server's imports and renders showed, as the rules read it.

/** An import of a name that the module lacks. If it is CommonJS, its default export may have it. */
export interface MissingExport {
	name: string;
	specifier: string;
	commonJs: boolean;
}

/** An error, at the innermost line of the package. */
export interface Throw {
	file: string;
	offset?: number;
	/** `missing-member` is a property of `undefined` that is read, or a method that does not exist. */
	kind: 'not-defined' | 'not-initialized' | 'missing-member' | 'other';
	/** The variable that is not defined or not initialised. For the other kinds, the error's name. */
	name: string;
	/** The error's name and message, to show to the user. */
	text: string;
}

export interface ServerThrow extends Throw {
	/** The entry whose import threw: the root, if that did. */
	subpath: string;
	/** Where it is a dependency that threw. */
	dependency?: string;
	/** Where an imported name does not exist. */
	missing?: MissingExport;
}

/** What was rendered. */
export type Shown =
	/** An example, by the path that the report gives it. */
	| { example: string; component?: undefined }
	/** A shipped component, with no props. */
	| { component: string; example?: undefined };

/** A throw of the package's code that no absent input explains. */
export type RenderThrow = Throw &
	Shown & {
		/** A given prop keeps it from running. */
		isDefault: boolean;
		inDependency: boolean;
	};

/** The import of a default that a render could not call, since Node leaves it wrapped in `module.exports`. */
export interface WrappedDefault {
	file: string;
	offset: number;
	specifier: string;
	local: string;
}

/** What came of importing the entry points on a server, and of rendering components and examples. */
export interface ServerImport {
	throws: ServerThrow[];
	renderThrows: RenderThrow[];
	wrappedDefaults: WrappedDefault[];
	/** The files that ran without a throw. */
	loaded: ReadonlySet<string>;
	/** The components that were set up in a render that did not throw. */
	rendered: ReadonlySet<string>;
	/** For each exported component that threw with no props: whether it had asked for a context that was absent. */
	lacksContext: ReadonlyMap<string, boolean>;
}
