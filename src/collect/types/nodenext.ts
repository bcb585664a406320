// What a consumer with `nodenext` resolution loses.
import { closure, groupBy } from '../../base/lists.ts';
import type { TypeDiagnostic } from './evidence.ts';
import type { ConsumerProgram } from './program.ts';
import { publicTypesOf } from './public-types.ts';

/** The imports that only `bundler` resolution follows, in the files that tsc loads under `nodenext`. */
export function findInexactImports(consumer: ConsumerProgram): TypeDiagnostic[] {
	const inexact = consumer.imports.filter(
		({ file, literal: { text }, target }) =>
			target &&
			file.isDeclarationFile &&
			text.startsWith('.') &&
			!/\.([cm]?[jt]s|svelte|json)$/.test(text) &&
			!consumer.resolveInNode(text, file.fileName)
	);
	if (inexact.length === 0) return [];
	const loaded = loadedFiles(consumer);
	const isPublic = publicTypesOf(consumer, { mayEnter: (file) => loaded.has(consumer.pathOf(file)) });
	return inexact
		.filter(({ literal }) => isPublic(literal))
		.map(({ file, literal, target }) => ({
			kind: 'nodenext',
			file: consumer.nameOf(file.fileName)!,
			offset: literal.getStart(file),
			subject: literal.text,
			target: consumer.nameOf(target!)
		}));
}

/** tsc stops at each import that does not resolve, which includes that of a component. */
function loadedFiles(consumer: ConsumerProgram): Set<string> {
	const { ts, program, view } = consumer;
	const { name, exports } = view.manifest;
	const entries =
		name && exports
			? view.subpaths.flatMap(
					(subpath) => consumer.resolveInNode(name + subpath.slice(1), consumer.pathOf('index.mts')) ?? []
				)
			: view.roots.map((root) => consumer.pathOf(root));
	const importsByFile = groupBy(consumer.imports, ({ file }) => file.fileName);
	return closure(entries, (from) => [
		...(importsByFile.get(from) ?? []).flatMap(
			({ literal }) => consumer.resolveInNode(literal.text, from) ?? []
		),
		...(program.getSourceFile(from)?.referencedFiles ?? []).map(({ fileName }) =>
			ts.resolveTripleslashReference(fileName, from)
		)
	]);
}
