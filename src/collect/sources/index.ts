import path from 'node:path';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import type { FileFacts } from '../files/facts.ts';
import type { Model } from '../files/model.ts';
import type { SourceConstruct } from '../files/worker/constructs.ts';

const mayBeChangedByBuild = ({ constructs, diagnostics }: FileFacts): boolean =>
	constructs.some(({ kind, detail }) => kind === 'undeclared' || detail === 'constructorState') ||
	diagnostics.some(({ code }) => /^(state_invalid_placement|bindable_invalid_location)$/.test(code));

/** Reads the source of each built file in which the build may have caused an error. */
export async function collectSources(
	{ publication, layout, analyser }: PackedPackage,
	{ facts }: Model
): Promise<Collected<Map<string, SourceConstruct[]>>> {
	const files = [...facts].flatMap(([file, known]) => {
		const shipped = path.join(publication.dir, file);
		const source = mayBeChangedByBuild(known) ? layout.sourceOf(shipped) : shipped;
		return source === shipped ? [] : [{ file, source }];
	});
	if (files.length === 0) return collected(new Map());
	const sources = files.map(({ source }) => source);
	const found = await analyser.ask('constructsOfSources', sources, 'reading the sources');
	return collected(new Map(files.flatMap(({ file }, index) => (found[index] ? [[file, found[index]]] : []))));
}
