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
}

const declarationFiles = ({ manifest, texts }: Release): Declarations => ({
	...Object.fromEntries(Object.entries(texts).filter(([file]) => isTypeScript(file))),
	'package.json': JSON.stringify(manifest)
});

async function compareApi({ releases, tools, typed, untyped }: ComparisonJob): Promise<Difference[]> {
	// Svelte's parser takes a while to load, and only code from before runes or without declarations needs it.
	const hasLegacyProps = Object.entries(releases.was.texts).some(
		([file, text]) => kindOf(file) === 'component' && /\bexport\s+let\b/.test(text)
	);
	const reader = untyped.length > 0 || hasLegacyProps ? await import('./code.ts') : undefined;
	const [was, is] = reader ? [new reader.Code(releases.was), new reader.Code(releases.is)] : [];
	const inCode = untyped.flatMap((entry) =>
		under(() => entry.step, reader!.compareCode(was!, is!, entry.was, entry.is))
	);
	if (!tools || typed.length === 0) return inCode;

	const files = { was: declarationFiles(releases.was), is: declarationFiles(releases.is) };
	const writtenPropsOf = (component: string | undefined): string[] =>
		[...(was?.interfaceOf(component)?.props ?? [])]
			.filter(([, { isBindable }]) => isBindable)
			.map(([name]) => name);
	return [
		...compareDeclarations(new Releases({ ...tools, files, entries: typed }, writtenPropsOf), typed),
		...inCode
	];
}

const compareMarkup = async (job: MarkupJob): Promise<MarkupComparison> =>
	(await import('../markup/compare.ts')).compareMarkup(job);

export const tasks = { compareApi, compareMarkup };
