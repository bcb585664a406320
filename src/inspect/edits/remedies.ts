import { isUtf8 } from 'node:buffer';
import type { TypeScriptProcess } from '../../analysis/typescript/process.ts';
import { valueAt } from '../../core/json.ts';
import { remember, unique } from '../../core/lists.ts';
import { Lines, decode, isUtf16, readBytes } from '../../core/text.ts';
import type { Splice } from '../../core/text.ts';
import { checksumOf } from '../../findings/edits.ts';
import type { Remedy } from '../../findings/edits.ts';
import type { Finding } from '../../findings/finding.ts';
import type { ManifestChange } from '../../rules/rule.ts';
import { writtenKey } from '../trace.ts';
import type { Origins, Traced } from '../trace.ts';
import { keywordSplices, lackingKeyword, specifierSplices } from './imports.ts';
import type { ReadSource } from './imports.ts';
import { spliceFor } from './manifest.ts';

export interface EditSetting extends Origins {
	typeChecker: TypeScriptProcess;
	/** Those of the files that may be edited. Absent for a tarball, which has no sources. */
	editable?: (files: string[]) => Promise<string[]>;
}

/** The findings, each with the edits that mend it where those are certain. */
export async function withRemedies(traced: Traced[], setting: EditSetting): Promise<Finding[]> {
	const { document, publication, typeChecker, pathOf } = setting;
	const isAboutImport = ({ problem }: Traced): boolean =>
		problem.specifier?.wanted !== undefined || problem.missingName !== undefined;
	const targetOf = (each: Traced): string | undefined =>
		each.problem.changes?.length ? document.file : isAboutImport(each) ? each.source : undefined;
	const targets = unique(traced.flatMap((each) => targetOf(each) ?? []));
	const editable = new Set(targets.length > 0 ? await setting.editable?.(targets) : []);
	const mendable = traced.filter((each) => editable.has(targetOf(each) ?? ''));

	const [sources, types] = await Promise.all([
		readSources(
			[...editable].filter((file) => file !== document.file),
			setting
		),
		lackingKeyword(
			mendable.map(({ problem }) => problem),
			publication.dir,
			typeChecker
		)
	]);
	const checksums = new Map<string, string>();
	const remedy = (path: string, lines: Lines, splices: Splice[]): Remedy => {
		if (splices.length === 0) return {};
		const file = pathOf(path);
		const edits = splices.map(({ start, end, text }) => {
			const to = lines.positionAt(end);
			return { file, ...lines.positionAt(start), endLine: to.line, endColumn: to.column, text };
		});
		return { edits, checksums: { [file]: remember(checksums, file, () => checksumOf(lines.text)) } };
	};
	const remedyOf = (each: Traced): Remedy => {
		const { problem } = each;
		if (problem.changes?.length && editable.has(document.file))
			return remedy(document.file, document.lines, manifestSplices(problem.changes, setting));
		const source = sources.get(each.source);
		if (!source) return {};
		return remedy(
			each.source,
			source.lines,
			(types.has(problem) ? keywordSplices : specifierSplices)(each, source)
		);
	};
	return traced.map((each) => ({ ...each.finding, ...remedyOf(each) }));
}

/** A file in another encoding is left out, since it could not be written back byte for byte. */
async function readSources(files: string[], { analyser }: Origins): Promise<Map<string, ReadSource>> {
	const sources = files.flatMap((file) => {
		const bytes = readBytes(file);
		return isUtf8(bytes) && !isUtf16(bytes) ? [{ file, text: decode(bytes) }] : [];
	});
	const imports =
		sources.length > 0 ? await analyser.ask('writtenImports', sources, 'reading the imports') : [];
	return new Map(
		sources.map(({ file, text }, index) => [file, { lines: new Lines(text), imports: imports[index]! }])
	);
}

/** All or none, and none where the build or the package manager publishes another value than is written. */
function manifestSplices(changes: ManifestChange[], { document, publication }: Origins): Splice[] {
	const splices = changes.map((change) => {
		const key = writtenKey(publication, change.key);
		const isAsWritten =
			JSON.stringify(valueAt(document.value, key)) ===
			JSON.stringify(valueAt(publication.manifest, change.key));
		return isAsWritten ? spliceFor(document, { ...change, key }) : undefined;
	});
	return splices.every((splice) => splice !== undefined) ? splices : [];
}
