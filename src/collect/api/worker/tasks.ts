// What the comparison asks of TypeScript's child process.
import { isTypeScript, kindOf } from '../../../base/file-kinds.ts';
import type { Tools } from '../../typescript/compiler.ts';
import { under } from '../difference.ts';
import type { Difference } from '../difference.ts';
import type { MarkupComparison, MarkupJob } from '../markup/compare.ts';
import type { Release } from '../release.ts';
import { compareDeclarations } from './exports.ts';
import { Releases } from './releases.ts';
import type { Declarations, Side, TypedComparison } from './releases.ts';

export interface ComparisonJob {
	releases: Record<Side, Release>;
	/** Absent without a TypeScript that can be used. */
	tools?: Tools;
	/** The entries that are compared by their declarations, and those that are by their code. */
	typed: TypedComparison['entries'];
	untyped: TypedComparison['entries'];
	/** The code of every entry, if any component differs. */
	withComponents: TypedComparison['entries'];
}

const declarationFiles = ({ manifest, texts }: Release): Declarations => ({
	...Object.fromEntries(Object.entries(texts).filter(([file]) => isTypeScript(file))),
	'package.json': JSON.stringify(manifest)
});

async function compareApi({
	releases,
	tools,
	typed,
	untyped,
	withComponents
}: ComparisonJob): Promise<Difference[]> {
	// Svelte's parser takes a while to load, and only changed components, and code from before runes or without declarations, need it.
	const hasLegacyProps = Object.entries(releases.was.texts).some(
		([file, text]) => kindOf(file) === 'component' && /\bexport\s+let\b/.test(text)
	);
	const reader =
		untyped.length + withComponents.length > 0 || hasLegacyProps ? await import('./code.ts') : undefined;
	const [was, is] = reader ? [new reader.Code(releases.was), new reader.Code(releases.is)] : [];
	const inCode = untyped.flatMap((entry) =>
		under(() => entry.step, reader!.compareCode(was!, is!, entry.was, entry.is))
	);

	const files = { was: declarationFiles(releases.was), is: declarationFiles(releases.is) };
	const writtenPropsOf = (component: string | undefined): string[] =>
		[...(was?.interfaceOf(component)?.props ?? [])]
			.filter(([, { isBindable }]) => isBindable)
			.map(([name]) => name);
	const declared =
		tools && typed.length > 0
			? compareDeclarations(new Releases({ ...tools, files, entries: typed }, writtenPropsOf), typed)
			: [];
	const known = [...declared, ...inCode];
	if (withComponents.length === 0) return known;
	return (await import('./sources.ts')).withLossesInSource(was!, is!, withComponents, known);
}

const compareMarkup = async (job: MarkupJob): Promise<MarkupComparison> =>
	(await import('../markup/compare.ts')).compareMarkup(job);

export const tasks = { compareApi, compareMarkup };
