// The declarations that people write, which alone can differ from the code.
import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { findComponent, reExportedAs } from '../../base/syntax/origins.ts';
import { editableFiles } from '../collector.ts';
import type { PackedPackage } from '../collector.ts';
import { componentsOf, graphOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { namesOf } from '../files/names.ts';
import { declarationOf } from '../files/resolve.ts';
import { typedEntries } from '../files/typed-entries.ts';
import type { TypedEntry } from '../files/typed-entries.ts';
import type { ConsumerView } from './protocol.ts';

export async function handWrittenOf(
	model: Model,
	pkg: PackedPackage
): Promise<Pick<ConsumerView, 'writtenRoots' | 'writtenComponents'>> {
	const { publication, layout, checkout } = pkg;
	// A tarball does not tell which declarations were generated.
	if (!checkout) return { writtenRoots: [], writtenComponents: [] };
	const sourceOf = (file: string): string => layout.sourceOf(path.join(publication.dir, file));
	const isWritten = (declaration: string): boolean => kindOf(sourceOf(declaration)) === 'declaration';

	// A bundler of declarations also leaves files without a source, and may strip what is internal.
	const candidates = typedEntries(model).filter(({ types }) => isWritten(types));
	const kept = new Set(
		await editableFiles(
			pkg,
			candidates.map(({ types }) => sourceOf(types))
		)
	);
	const entries = candidates.filter(({ types }) => kept.has(sourceOf(types)));

	const components = componentsOf(model);
	const beside = components.flatMap((component) => {
		const declaration = declarationOf(model.packed, component);
		return declaration && model.reached.has(declaration) ? [{ component, declaration, name: 'default' }] : [];
	});
	// An entry that re-exports a component's own declaration does not decide its props, whoever wrote that one.
	const covered = new Set(beside.map(({ component }) => component));
	// Following each export of a large barrel is wasted work if no component is left.
	const inEntries =
		covered.size < components.length ? entries.flatMap((entry) => exportedComponents(model, entry)) : [];
	return {
		writtenRoots: entries.map(({ types }) => types),
		writtenComponents: [
			...beside.filter(({ declaration }) => isWritten(declaration)),
			...inEntries.filter(({ component }) => !covered.has(component))
		].filter(({ component }) => model.facts.get(component)?.exports !== undefined)
	};
}

function exportedComponents(
	model: Model,
	{ types: declaration, code: [file] }: TypedEntry
): ConsumerView['writtenComponents'] {
	if (!file || kindOf(file) === 'component') return [];
	const graph = graphOf(model);
	return [...(namesOf(model, file) ?? [])].flatMap((name) => {
		const component = reExportedAs(graph, file, name)
			.map((origin) => findComponent(graph, file, origin))
			.find(Boolean);
		return component ? [{ component, declaration, name }] : [];
	});
}
