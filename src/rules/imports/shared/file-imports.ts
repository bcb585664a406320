// Imports of the package's own files. Each rule describes one way in which they fail to resolve, and
// `types-unresolved` reuses the descriptions for type imports.
import type { Model } from '../../../collect/files/model.ts';
import type { Edge } from '../../../collect/files/resolve.ts';
import type { RuleFinding } from '../../rule.ts';

export type Description<Variant extends string> = Omit<RuleFinding<Variant>, 'subject' | 'at'>;

export const importFinding = <Variant extends string>(
	{ specifier, file, offset }: Edge,
	description: Description<Variant>
): RuleFinding<Variant> => ({
	subject: specifier,
	specifier: { shipped: specifier },
	at: { file, offset },
	...description
});

/** A finding for each run-time import that `describe` finds wrong. */
export const checkImports = <Variant extends string>(
	model: Model,
	describe: (edge: Edge, model: Model) => Description<Variant> | undefined
): RuleFinding<Variant>[] =>
	model.edges.flatMap((edge) => {
		const description = edge.kind !== 'type' && describe(edge, model);
		return description ? [importFinding(edge, description)] : [];
	});

/** A bundler skips a URL that it cannot resolve, which then fails in the browser. */
export const urlVariant = ({ kind }: Edge): 'url' | undefined => (kind === 'url' ? 'url' : undefined);

/** Where one of these leads to no file, `import-alias` reports it. */
export const isSubpathImport = ({ specifier }: Edge): boolean => specifier.startsWith('#');

/** The fix of a specifier that is not exact. There is no edit where either of two files could be meant. */
export const rewriteTo = (
	shipped: string,
	{ write, ambiguous }: { write: string; ambiguous: boolean }
): Pick<RuleFinding, 'fix' | 'specifier'> => ({
	fix: `Write \`${write}\`${ambiguous ? ', if that is the file you mean' : ''}.`,
	specifier: { shipped, wanted: ambiguous ? undefined : write }
});
