/** Largest first. */
export const bumps = ['major', 'minor', 'patch'] as const;
export type Bump = (typeof bumps)[number];

export const largestBump = (needed: Bump[]): Bump => bumps.find((bump) => needed.includes(bump)) ?? 'patch';

/** One way in which a package's public API differs from an earlier release's. */
export interface ApiChange {
	/** `patch` where it cannot be told whom the change affects. Its kind is then `changed`. */
	needs: Bump;
	/** Such as `prop-removed`. Those about the manifest start with `peer-` or `engine-`. */
	kind: string;
	/** Such as `Card.tone`. */
	name: string;
	/** A sentence for a changelog, with code in backticks. */
	message: string;
	/** Where it is or, if it was removed, where it was. */
	file: string;
	line?: number;
	column?: number;
	/** Every way by which consumers reach it. Absent for the manifest and for a whole entry. */
	places?: ApiPlace[];
	/** The message without the name of the export that it is in. */
	brief?: string;
	/** What was removed, added or the like, where that and `kind` say everything. */
	members?: ApiMember[];
}

export interface ApiPlace {
	entry: string;
	/** Absent if the export itself came or went. A default export goes by its component's name. */
	export?: string;
	isDefault?: boolean;
}

export interface ApiMember {
	name: string;
	/** The callback or snippet that stands for an event or slot. */
	replacement?: string;
	/** A required prop that the earlier release lacked. */
	isNew?: true;
}

export const isManifestChange = ({ kind }: ApiChange): boolean => /^(peer|engine)-/.test(kind);

/** What the types do not show. These need `patch`, unless `rules` makes them errors. */
export const untypedKinds = [
	'default-changed',
	'custom-property-removed',
	'custom-property-renamed',
	'class-removed',
	'class-renamed',
	'data-attribute-removed',
	'data-attribute-renamed',
	'rest-props-removed'
] as const;
export type UntypedKind = (typeof untypedKinds)[number];

export const isUntypedChange = ({ kind }: Pick<ApiChange, 'kind'>): boolean =>
	untypedKinds.includes(kind as UntypedKind);

export const ruleOfChange = (change: ApiChange): string =>
	isUntypedChange(change) ? 'api-untyped-change' : 'api-break';

export interface ApiComparison {
	/** A version or a commit. */
	against: string;
	needs: Bump;
	/** The largest first. */
	changes: ApiChange[];
}

export const isBreak = ({ needs }: ApiChange): boolean => needs === 'major';

/** Breaks that a release does not declare, with the bump and the version that would declare them. */
export interface ApiBreaks {
	breaks: ApiChange[];
	/** The changes that the types do not show, whatever they need. */
	untyped: ApiChange[];
	bump: Bump;
	version?: string;
}
