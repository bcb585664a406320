import type TypeScript from 'typescript';
import { packageNameOf } from '../../project/manifest.ts';
import { nodeAt, reExportsUnknown } from '../typescript/compiler.ts';
import { kindOfCode } from './codes.ts';
import type { TypeDiagnostic } from './evidence.ts';
import type { ConsumerProgram } from './program.ts';
import { publicTypesOf } from './public-types.ts';

interface Candidate {
	node: TypeScript.Node;
	diagnostic: TypeDiagnostic;
}

/** What fails or becomes `any` in the package's public types. */
export function findDiagnostics(consumer: ConsumerProgram): TypeDiagnostic[] {
	const amongPublic = (candidates: Candidate[], mayEnter?: (file: string) => boolean): TypeDiagnostic[] => {
		if (candidates.length === 0) return [];
		const isPublic = publicTypesOf(consumer, mayEnter);
		return candidates.filter(({ node }) => isPublic(node)).map(({ diagnostic }) => diagnostic);
	};
	const diagnosed = consumer
		.ownDeclarations()
		.flatMap((file) =>
			consumer.program.getSemanticDiagnostics(file).flatMap((each) => candidateOf(consumer, file, each) ?? [])
		);
	// Under `nodenext` no import of a component resolves, so nothing more is lost behind one.
	const isSeenByNode = (file: string): boolean =>
		!/\.svelte\.d\.ts$/.test(file) ||
		consumer.view.roots.includes(file) ||
		!consumer.nameOf(consumer.pathOf(file.replace(/\.d\.ts$/, '')));
	return [
		...consumer.brokenReferences,
		...amongPublic(diagnosed),
		...amongPublic(nodeNextCandidates(consumer), isSeenByNode)
	];
}

function candidateOf(
	consumer: ConsumerProgram,
	file: TypeScript.SourceFile,
	{ code, start, messageText }: TypeScript.Diagnostic
): Candidate | undefined {
	const { ts } = consumer;
	const kind = kindOfCode(code);
	if (!kind || start === undefined) return undefined;
	const node = nodeAt(file, start);
	const subject = ts.isStringLiteralLike(node) ? node.text : node.getText(file);
	const specifier = specifierAround(consumer, node);

	if (kind === 'member' && isIncomplete(consumer, file, specifier)) return undefined;
	if ((kind === 'subpath' || kind === 'untyped') && !isCausedByDependency(consumer, kind, subject))
		return undefined;
	// Of a member that is declared twice, the first stands.
	if (code === 2300 && (ts.isTypeElement(node.parent) || ts.isClassElement(node.parent))) return undefined;
	if (code === 2440 && !isHarmfulConflict(consumer, file, node, specifier)) return undefined;
	const reason = `${ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0]} (TS${code})`;
	return {
		node,
		diagnostic: {
			kind,
			file: consumer.nameOf(file.fileName)!,
			offset: start,
			subject,
			specifier,
			code,
			reason
		}
	};
}

function specifierAround({ ts }: ConsumerProgram, node: TypeScript.Node): string | undefined {
	const { parent } = node;
	const literal =
		ts.isImportTypeNode(parent) && ts.isLiteralTypeNode(parent.argument)
			? parent.argument.literal
			: ts.findAncestor(node, (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each))
					?.moduleSpecifier;
	return literal && ts.isStringLiteral(literal) ? literal.text : undefined;
}

/** A component may import itself, or a namespace of its own name. Only a type that means the import goes wrong. */
function isHarmfulConflict(
	{ ts, imports }: ConsumerProgram,
	file: TypeScript.SourceFile,
	imported: TypeScript.Node,
	specifier?: string
): boolean {
	const found = imports.find((each) => each.file === file && each.literal.text === specifier);
	if (found?.target === file.fileName) return false;
	const name = (ts.findAncestor(imported, ts.isImportSpecifier)?.name ?? imported).getText(file);
	// Beside a class that is the default export, a type of that name still means the import.
	const isDefaultClass = (node: TypeScript.Node): boolean =>
		ts.isClassDeclaration(node) &&
		node.name?.text === name &&
		Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Default);
	if (file.statements.some(isDefaultClass)) return false;
	const mentions = (node: TypeScript.Node): boolean | undefined => {
		if (ts.isTypeAliasDeclaration(node) && node.name.text === name) return false;
		if (ts.isTypeReferenceNode(node) && node.typeName.getText(file) === name) return true;
		if (ts.isTypeQueryNode(node) && node.exprName.getText(file) === name) return true;
		if (ts.isExpressionWithTypeArguments(node) && node.expression.getText(file) === name) return true;
		return node.forEachChild(mentions);
	};
	return mentions(file) ?? false;
}

/** Whether a module may lack a name only because it, or something that it re-exports, was not found. */
function isIncomplete(consumer: ConsumerProgram, from: TypeScript.SourceFile, specifier?: string): boolean {
	const { ts, imports } = consumer;
	const lost = imports.filter(({ target }) => !target);
	if (lost.some(({ file, literal }) => file === from && literal.text === specifier)) return true;
	if (specifier?.split('/')[0] === 'svelte') return false;
	// A dependency's own `export *` may have been lost as well.
	const target = imports.find(({ file, literal }) => file === from && literal.text === specifier)?.target;
	const source = target && consumer.program.getSourceFile(target);
	if (source && reExportsUnknown(ts, consumer.checker, source)) return true;
	return !specifier && lost.some(({ literal }) => consumer.isOwn(literal.text) || isReExported(literal));

	function isReExported({ parent }: TypeScript.Node): boolean {
		return parent !== undefined && ts.isExportDeclaration(parent);
	}
}

/** Imports of the package's own files, and of packages that it does not declare, have rules of their own. */
function isCausedByDependency(
	consumer: ConsumerProgram,
	kind: 'subpath' | 'untyped',
	specifier: string
): boolean {
	const name = packageNameOf(specifier);
	if (consumer.isOwn(specifier) || !consumer.view.present.includes(name)) return false;
	// An app declares the types of assets itself.
	if (/\?|\.(?![cm]?[jt]s$)\w+$/.test(specifier.slice(name.length))) return false;
	if (kind === 'untyped' || consumer.resolveDependency(name).resolvedModule) return true;
	// Such as a package of the workspace that has not been built.
	consumer.unavailable.add(name);
	return false;
}

function nodeNextCandidates(consumer: ConsumerProgram): Candidate[] {
	return consumer.imports.flatMap((found): Candidate[] => {
		const { file, literal, target } = found;
		const isInexact = literal.text.startsWith('.') && !/\.([cm]?[jt]s|svelte|json)$/.test(literal.text);
		if (!target || !isInexact || !file.isDeclarationFile || consumer.resolvesInNode(found)) return [];
		const diagnostic: TypeDiagnostic = {
			kind: 'nodenext',
			file: consumer.nameOf(file.fileName)!,
			offset: literal.getStart(file),
			subject: literal.text,
			target: consumer.nameOf(target)
		};
		return [{ node: literal, diagnostic }];
	});
}
