import type { Node as EstreeNode } from 'estree';
import isReferenceNode from 'is-reference';
import { asTypeScript } from './tree.ts';
import type { Node, Path } from './tree.ts';

/** Where a name comes from. */
export interface Binding {
	/** The specifier, declarator, function, class, parameter or block that introduces it. */
	node: Node;
	/** The import or variable statement around `node`, where there is one. */
	statement?: Node;
}

type Scope = Map<string, Binding>;

const scopes = new WeakMap<Node, Scope>();

/** What `name` means below the given nodes. Undefined for a global. */
export function findBinding(name: string, path: Path): Binding | undefined {
	for (let depth = path.length - 1; depth >= 0; depth--) {
		const node = path[depth]!;
		let scope = scopes.get(node);
		if (!scope) scopes.set(node, (scope = new Map(declaredBy(node))));
		if (scope.has(name)) return scope.get(name);
	}
	return undefined;
}

/** Whether an identifier stands for a value, and is no key, label, type or exported name. */
export function isValueReference(node: Node, path: Path): boolean {
	const parent = path.at(-1);
	if (
		node.type !== 'Identifier' ||
		!parent ||
		/^(ExportSpecifier|ExportAllDeclaration|ImportAttribute|MetaProperty)$/.test(parent.type) ||
		!isReferenceNode(node, parent as EstreeNode)
	)
		return false;
	return !path.some(
		(outer) =>
			(outer.type.startsWith('TS') && !/Expression$|^TSTypeAssertion$/.test(outer.type)) ||
			asTypeScript(outer).declare
	);
}

export const isFunction = (node: Node): boolean =>
	/^(Arrow)?Function(Expression|Declaration)$/.test(node.type);

export function namesInPattern(pattern: Node | null | undefined): string[] {
	switch (pattern?.type) {
		case 'Identifier':
			return [pattern.name];
		// `let:item={{ a }}` is parsed as an expression.
		case 'ObjectPattern':
		case 'ObjectExpression':
			return pattern.properties.flatMap(namesInPattern);
		case 'ArrayPattern':
		case 'ArrayExpression':
			return pattern.elements.flatMap(namesInPattern);
		case 'Property':
			return namesInPattern(pattern.value);
		case 'RestElement':
		case 'SpreadElement':
			return namesInPattern(pattern.argument);
		case 'AssignmentPattern':
			return namesInPattern(pattern.left);
		default:
			return pattern && asTypeScript(pattern).parameter
				? namesInPattern(asTypeScript(pattern).parameter)
				: [];
	}
}

type Declared = [string, Binding][];

const patterns = (nodes: (Node | null | undefined)[]): Declared =>
	nodes.flatMap((node) => namesInPattern(node).map((name): Declared[number] => [name, { node: node! }]));

function declaredBy(node: Node): Declared {
	switch (node.type) {
		// The markup sees both scripts, and each script the other's imports.
		case 'Root':
			return [node.module, node.instance].flatMap((script) => (script ? declaredBy(script.content) : []));
		case 'Program':
		case 'BlockStatement':
		case 'StaticBlock':
			return [...node.body.flatMap(hoistedFrom), ...node.body.flatMap(declarationsIn)];
		case 'SwitchStatement':
			return node.cases.flatMap(({ consequent }) => consequent.flatMap(declarationsIn));
		case 'ForStatement':
			return node.init ? declarationsIn(node.init) : [];
		case 'ForInStatement':
		case 'ForOfStatement':
			return declarationsIn(node.left);
		case 'FunctionExpression':
			return patterns([node.id, ...node.params]);
		case 'FunctionDeclaration':
		case 'ArrowFunctionExpression':
			return patterns(node.params);
		case 'ClassExpression':
			return patterns([node.id]);
		case 'CatchClause':
			return patterns([node.param]);
		case 'Fragment':
			return node.nodes.flatMap(declarationsIn);
		case 'EachBlock':
			return [...patterns([node.context]), ...(node.index ? ([[node.index, { node }]] as Declared) : [])];
		case 'AwaitBlock':
			return patterns([node.value, node.error]);
		case 'SnippetBlock':
			return patterns(node.parameters);
		default:
			return ('fragment' in node && 'attributes' in node ? node.attributes : []).flatMap(
				(attribute): Declared => {
					if (attribute.type !== 'LetDirective') return [];
					return attribute.expression
						? patterns([attribute.expression])
						: [[attribute.name, { node: attribute }]];
				}
			);
	}
}

/** The names that one statement or tag adds to its block. */
export function declarationsIn(statement: Node): Declared {
	switch (statement.type) {
		case 'ImportDeclaration':
			return statement.specifiers.map((node) => [node.local.name, { node, statement }]);
		case 'VariableDeclaration':
			return statement.declarations.flatMap((node) =>
				namesInPattern(node.id).map((name): Declared[number] => [name, { node, statement }])
			);
		case 'ExportNamedDeclaration':
		case 'ExportDefaultDeclaration':
		case 'ConstTag':
		case 'DeclarationTag':
			return statement.declaration ? declarationsIn(statement.declaration as Node) : [];
		case 'SnippetBlock':
			return [[statement.expression.name, { node: statement }]];
		// `$: a = b` declares `a`.
		case 'LabeledStatement': {
			const assignment =
				statement.label.name === '$' && statement.body.type === 'ExpressionStatement'
					? statement.body.expression
					: undefined;
			return assignment?.type === 'AssignmentExpression' ? patterns([assignment.left]) : [];
		}
		default: {
			const { id } = asTypeScript(statement);
			const declaresValue = /^(Function|Class|TSEnum|TSModule)Declaration$/.test(statement.type);
			return declaresValue && id?.type === 'Identifier' ? [[id.name, { node: statement }]] : [];
		}
	}
}

/** `var` reaches out of the blocks around it. */
function hoistedFrom(statement: Node | null | undefined): Declared {
	switch (statement?.type) {
		case 'VariableDeclaration':
			return statement.kind === 'var' ? declarationsIn(statement) : [];
		case 'BlockStatement':
			return statement.body.flatMap(hoistedFrom);
		case 'IfStatement':
			return [statement.consequent, statement.alternate].flatMap(hoistedFrom);
		case 'TryStatement':
			return [statement.block, statement.handler?.body, statement.finalizer].flatMap(hoistedFrom);
		case 'ForStatement':
			return [statement.init, statement.body].flatMap(hoistedFrom);
		default:
			return [];
	}
}
