import type TypeScript from 'typescript';
import { packageNameOf } from '../../project/manifest.ts';
import { nodeAt, reExportsUnknown } from '../typescript/compiler.ts';
import { kindOfCode } from './codes.ts';
import { isLeftByPackager } from './evidence.ts';
import type { TypeDiagnostic } from './evidence.ts';
import { intactTypesOf, lacksBase } from './lost-types.ts';
import { findInexactImports } from './nodenext.ts';
import type { ConsumerProgram } from './program.ts';
import { publicTypesOf } from './public-types.ts';
import type { FileError } from './reuse/recheck.ts';

interface Candidate {
	node: TypeScript.Node;
	diagnostic: TypeDiagnostic;
}

/** What fails or becomes `any` in the package's public types. */
export function findDiagnostics(consumer: ConsumerProgram, errors: FileError[]): TypeDiagnostic[] {
	const amongPublic = (candidates: Candidate[], skips?: (node: TypeScript.Node) => boolean): Candidate[] => {
		if (candidates.length === 0) return [];
		const isPublic = publicTypesOf(consumer, { skips });
		return candidates.filter(({ node }) => isPublic(node));
	};
	const diagnosed = errors.flatMap(({ file, error }) => candidateOf(consumer, file, error) ?? []);
	const mentioned = amongPublic(diagnosed);
	// Computing types takes time, so it is done only for an error that a public type mentions.
	// An invalid type may be wrong without being `any`.
	const doubtful = mentioned.filter(
		({ diagnostic: { kind, file, subject } }) => kind !== 'invalid' && !isLeftByPackager(file, subject)
	);
	const isIntact = intactTypesOf(consumer);
	const harmless = new Set(doubtful);
	for (const each of amongPublic(doubtful, (node) => isIdleConstraint(consumer, node) || isIntact(node)))
		harmless.delete(each);
	return [
		...consumer.brokenReferences,
		...mentioned.filter((each) => !harmless.has(each)).map(({ diagnostic }) => diagnostic),
		...findInexactImports(consumer)
	];
}

/** A type parameter is still inferred without its constraint. One that is only passed on to the package's own types types no value itself. */
function isIdleConstraint(consumer: ConsumerProgram, node: TypeScript.Node): boolean {
	const { ts, checker } = consumer;
	const { parent: parameter } = node;
	if (!ts.isTypeParameterDeclaration(parameter) || parameter.constraint !== node) return false;
	if (ts.isMappedTypeNode(parameter.parent) || ts.isInferTypeNode(parameter.parent)) return false;
	const isPassedOn = ({ parent }: TypeScript.Node): boolean => {
		if (ts.isTypeQueryNode(parent)) return true;
		const generic = ts.isTypeReferenceNode(parent) ? checker.getTypeAtLocation(parent) : undefined;
		const [declaration] = (generic?.aliasSymbol ?? generic?.getSymbol())?.declarations ?? [];
		return Boolean(declaration && consumer.nameOf(declaration.getSourceFile().fileName));
	};
	const typesValue = (each: TypeScript.Node): boolean | undefined =>
		ts.isTypeReferenceNode(each) && each.typeName.getText() === parameter.name.text
			? !isPassedOn(each)
			: each.forEachChild(typesValue);
	return !typesValue(parameter.parent);
}

function candidateOf(
	consumer: ConsumerProgram,
	file: TypeScript.SourceFile,
	{ code, start, length, messageText }: TypeScript.Diagnostic
): Candidate | undefined {
	const { ts } = consumer;
	const kind = kindOfCode(code);
	if (!kind || start === undefined) return undefined;
	const node = nodeAt(file, start);
	const access = kind === 'index' ? indexedAccessAt(consumer, node, start + (length ?? 0)) : undefined;
	const subject = access?.getText(file) ?? (ts.isStringLiteralLike(node) ? node.text : node.getText(file));
	const specifier = specifierAround(consumer, node);

	if (kind === 'member' && isIncomplete(consumer, file, specifier)) return undefined;
	if (access && !lacksKey(consumer, access)) return undefined;
	const target = kind === 'subpath' ? exactSpecifier(consumer, subject) : undefined;
	if ((kind === 'subpath' || kind === 'untyped') && !target && !isCausedByDependency(consumer, kind, subject))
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
			target,
			code,
			reason
		}
	};
}

/** TypeScript marks either the key or the whole of `A['b']`. */
function indexedAccessAt(
	{ ts }: ConsumerProgram,
	node: TypeScript.Node,
	end: number
): TypeScript.IndexedAccessTypeNode | undefined {
	return ts.findAncestor(
		node,
		(each): each is TypeScript.IndexedAccessTypeNode =>
			ts.isIndexedAccessTypeNode(each) && each.objectType.end < end && end <= each.end
	);
}

/** Whether the key is certainly missing, and not for another error. A generic access may work once it has its arguments. */
function lacksKey(
	consumer: ConsumerProgram,
	{ objectType, indexType }: TypeScript.IndexedAccessTypeNode
): boolean {
	const { ts, checker } = consumer;
	const constraintOf = (type: TypeScript.Type): TypeScript.Type =>
		checker.getBaseConstraintOfType(type) ?? type;
	const [object, index] = [checker.getTypeFromTypeNode(objectType), checker.getTypeFromTypeNode(indexType)];
	if (lacksBase(consumer, constraintOf(object))) return false;
	if (!((object.flags | index.flags) & ts.TypeFlags.Instantiable)) return true;
	const keys = constraintOf(index);
	return (keys.isUnion() ? keys.types : [keys]).some(
		(key) =>
			(key.isStringLiteral() || key.isNumberLiteral()) &&
			!checker.getApparentType(object).getProperty(String(key.value))
	);
}

/** A pattern in a dependency's `exports` adds no extension, even under `bundler` resolution. */
function exactSpecifier(consumer: ConsumerProgram, specifier: string): string | undefined {
	if (consumer.isOwn(specifier) || specifier === packageNameOf(specifier)) return undefined;
	return ['.js', '.mjs', '.cjs', '/index.js']
		.map((ending) => specifier + ending)
		.find((exact) => consumer.resolveDependency(exact).resolvedModule);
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
