// The declarations that people write, which alone can drift from the code.
import path from 'node:path';
import { kindOf } from '../../core/file-kinds.ts';
import { componentsOf, graphOf } from '../../model/model.ts';
import type { Model } from '../../model/model.ts';
import { namesOf } from '../../model/names.ts';
import { declarationOf } from '../../model/resolve.ts';
import { typedEntries } from '../../model/typed-entries.ts';
import type { TypedEntry } from '../../model/typed-entries.ts';
import { findComponent, passedOnAs } from '../../syntax/origins.ts';
import type { EditSetting } from '../edits/remedies.ts';
import type { ConsumerView } from './protocol.ts';

export async function handWrittenOf(
	model: Model,
	{ publication, layout, editable }: Pick<EditSetting, 'publication' | 'layout' | 'editable'>
): Promise<Pick<ConsumerView, 'writtenRoots' | 'writtenComponents'>> {
	// A tarball does not tell which declarations were generated.
	if (!editable) return { writtenRoots: [], writtenComponents: [] };
	const sourceOf = (file: string): string => layout.sourceOf(path.join(publication.dir, file));
	const isWritten = (declaration: string): boolean => kindOf(sourceOf(declaration)) === 'declaration';

	// A bundler of declarations also leaves files without a source, and may strip what is internal.
	const candidates = typedEntries(model).filter(({ types }) => isWritten(types));
	const kept = new Set(
		candidates.length > 0 ? await editable(candidates.map(({ types }) => sourceOf(types))) : []
	);
	const entries = candidates.filter(({ types }) => kept.has(sourceOf(types)));

	const components = componentsOf(model);
	const beside = components.flatMap((component) => {
		const declaration = declarationOf(model.packed, component);
		return declaration && model.reached.has(declaration) ? [{ component, declaration, name: 'default' }] : [];
	});
	// An entry that passes on a component's own declaration has no say in its props, whoever wrote that one.
	const covered = new Set(beside.map(({ component }) => component));
	// Following each export of a large barrel is in vain if no component is left.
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
		const component = passedOnAs(graph, file, name)
			.map((origin) => findComponent(graph, file, origin))
			.find(Boolean);
		return component ? [{ component, declaration, name }] : [];
	});
}
