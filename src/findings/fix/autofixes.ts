import { isUtf8 } from 'node:buffer';
import { valueAt } from '../../base/json.ts';
import { remember, unique } from '../../base/lists.ts';
import type { Splice } from '../../base/splice.ts';
import { Lines, decode, isUtf16, readBytes } from '../../base/text.ts';
import { editableFiles } from '../../collect/collector.ts';
import type { PackedPackage } from '../../collect/collector.ts';
import type { ManifestChange } from '../../rules/rule.ts';
import { checksumOf } from '../edits.ts';
import type { Autofix } from '../edits.ts';
import type { Finding } from '../finding.ts';
import { writtenKey } from '../locate.ts';
import type { Located } from '../locate.ts';
import { keywordSplices, lackingKeyword, specifierSplices } from './imports.ts';
import type { ReadSource } from './imports.ts';
import { spliceFor } from './manifest.ts';

/** The findings, each with the edits that fix it where those are certain. */
export async function withAutofixes(located: Located[], pkg: PackedPackage): Promise<Finding[]> {
	const { document, publication, typescript, pathOf } = pkg;
	const isAboutImport = ({ reported }: Located): boolean =>
		reported.specifier?.wanted !== undefined || reported.missingName !== undefined;
	const targetOf = (each: Located): string | undefined =>
		each.reported.changes?.length ? document.file : isAboutImport(each) ? each.source : undefined;
	const targets = unique(located.flatMap((each) => targetOf(each) ?? []));
	const editable = new Set(await editableFiles(pkg, targets));
	const fixable = located.filter((each) => editable.has(targetOf(each) ?? ''));

	const [sources, types] = await Promise.all([
		readSources(
			[...editable].filter((file) => file !== document.file),
			pkg
		),
		lackingKeyword(
			fixable.map(({ reported }) => reported),
			publication.dir,
			typescript
		)
	]);
	const checksums = new Map<string, string>();
	const autofix = (path: string, lines: Lines, splices: Splice[]): Autofix => {
		if (splices.length === 0) return {};
		const file = pathOf(path);
		const edits = splices.map(({ start, end, text }) => {
			const to = lines.positionAt(end);
			return { file, ...lines.positionAt(start), endLine: to.line, endColumn: to.column, text };
		});
		return { edits, checksums: { [file]: remember(checksums, file, () => checksumOf(lines.text)) } };
	};
	const autofixOf = (each: Located): Autofix => {
		const { reported } = each;
		if (reported.changes?.length && editable.has(document.file))
			return autofix(document.file, document.lines, manifestSplices(reported.changes, pkg));
		const source = sources.get(each.source);
		if (!source) return {};
		return autofix(
			each.source,
			source.lines,
			(types.has(reported) ? keywordSplices : specifierSplices)(each, source)
		);
	};
	return located.map((each) => ({ ...each.finding, ...autofixOf(each) }));
}

/** A file in another encoding is left out, since it could not be written back byte for byte. */
async function readSources(files: string[], { analyser }: PackedPackage): Promise<Map<string, ReadSource>> {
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
function manifestSplices(changes: ManifestChange[], { document, publication }: PackedPackage): Splice[] {
	const splices = changes.map((change) => {
		const key = writtenKey(publication, change.key);
		const isAsWritten =
			JSON.stringify(valueAt(document.value, key)) ===
			JSON.stringify(valueAt(publication.manifest, change.key));
		return isAsWritten ? spliceFor(document, { ...change, key }) : undefined;
	});
	return splices.every((splice) => splice !== undefined) ? splices : [];
}
