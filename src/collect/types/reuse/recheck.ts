// Which declarations must be checked again after a change.
import type TypeScript from 'typescript';
import { digest } from '../../../base/hash.ts';
import { closure, groupBy } from '../../../base/lists.ts';
import { relativePath } from '../../../base/paths.ts';
import { kindOfCode } from '../codes.ts';
import type { CheckedFiles } from '../evidence.ts';
import type { ConsumerProgram } from '../program.ts';

export interface FileError {
	file: TypeScript.SourceFile;
	error: TypeScript.Diagnostic;
}

/** A script, an augmentation or a UMD global declares something for files that do not import it. */
const declaresGlobals = ({ ts }: ConsumerProgram, file: TypeScript.SourceFile): boolean =>
	!ts.isExternalModule(file) ||
	file.statements.some(
		(statement) =>
			ts.isNamespaceExportDeclaration(statement) ||
			(ts.isModuleDeclaration(statement) &&
				(ts.isStringLiteral(statement.name) || statement.flags & ts.NodeFlags.GlobalAugmentation))
	);

/**
 * TypeScript's errors in the package's declarations. A file that had none is not checked again
 * while it, all that it imports however indirectly, the globals and the dependencies are as they were.
 */
export function errorsInDeclarations(
	consumer: ConsumerProgram,
	earlier: CheckedFiles | undefined
): { errors: FileError[]; checked: CheckedFiles } {
	const { ts, program, view, reads, resolutions } = consumer;
	const nameOf = (fileName: string): string => relativePath(view.home, fileName);
	const importsOf = groupBy(resolutions, ({ from }) => from);
	const files = program.getSourceFiles().map((source) => {
		const name = nameOf(source.fileName);
		const targets = importsOf.get(source.fileName)?.map(({ to }) => to && nameOf(to));
		const isShared = !consumer.nameOf(source.fileName) || declaresGlobals(consumer, source);
		return { source, name, isShared, hash: digest([reads.source[name], source.impliedNodeFormat, targets]) };
	});
	const sharedFiles = files.filter(({ isShared }) => isShared);
	const shared = digest([ts.version, sharedFiles.map(({ name, hash }) => [name, hash])]);

	const importersOf = groupBy(resolutions, ({ to }) => to);
	const affected = closure(
		files.filter(({ name, hash }) => earlier?.hashes[name] !== hash).map(({ source }) => source.fileName),
		(fileName) => importersOf.get(fileName)?.map(({ from }) => from) ?? []
	);
	const affectsAll =
		earlier?.shared !== shared || sharedFiles.some(({ source }) => affected.has(source.fileName));
	const hadErrors = new Set(earlier?.withErrors);
	const due = consumer
		.ownDeclarations()
		.filter(({ fileName }) => affectsAll || affected.has(fileName) || hadErrors.has(nameOf(fileName)));
	const errors = due.flatMap((file) =>
		program.getSemanticDiagnostics(file).flatMap((error) => (kindOfCode(error.code) ? { file, error } : []))
	);
	return {
		errors,
		checked: {
			shared,
			hashes: Object.fromEntries(files.map(({ name, hash }) => [name, hash])),
			withErrors: [...new Set(errors.map(({ file }) => nameOf(file.fileName)))],
			count: due.length
		}
	};
}
