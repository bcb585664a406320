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
	/** The error's name and message. */
	said: string;
	/** Where it is a dependency that threw. */
	dependency?: string;
	/** Where an imported name does not exist. */
	missing?: MissingExport;
}

/** What came of importing the entry points in Node. */
export interface ServerImport {
	throws: ServerThrow[];
	/** The files that ran without a throw. */
	loaded: ReadonlySet<string>;
}
