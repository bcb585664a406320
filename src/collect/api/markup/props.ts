// What a component does with the props that it is not given, and with those that it does not declare.
import { runeOf } from '../../../base/syntax/runes.ts';
import { namesInPattern } from '../../../base/syntax/scope.ts';
import { bare, keyOf, nameOf, startOf, stringOf, visit } from '../../../base/syntax/tree.ts';
import type { Node, Tree } from '../../../base/syntax/tree.ts';
import { shorten } from '../../../base/words.ts';

export interface Default {
	offset: number;
	/** As it is written. Absent without a default. */
	text?: string;
	/** The same however it is formatted, quoted or typed. */
	value: string;
}

/** By the names that consumers pass. */
export function defaultsOf(tree: Tree | undefined, text: string): Map<string, Default> {
	const defaults = new Map<string, Default>();
	if (tree?.type !== 'Root') return defaults;
	const statements: Node[] = tree.instance?.content.body ?? [];
	const variables = [...(tree.module?.content.body ?? []), ...statements].flatMap((statement) => {
		const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
		return declaration?.type === 'VariableDeclaration'
			? declaration.declarations.map((each) => ({
					...each,
					statement,
					isConstant: declaration.kind === 'const'
				}))
			: [];
	});
	const variable = (node: Node): (typeof variables)[number] | undefined =>
		node.type === 'Identifier' ? variables.find(({ id }) => nameOf(id) === node.name) : undefined;
	const add = (name: string | undefined, at: Node, written: Node | null | undefined): void => {
		let node = written && bare(written);
		if (node?.type === 'CallExpression' && runeOf(node, [tree]) === '$bindable') node = node.arguments[0];
		const named = node && variable(node);
		if (named?.isConstant) node = named.init;
		const given = node && bare(node);
		const isAbsent =
			!given ||
			(given.type === 'Identifier' && given.name === 'undefined') ||
			(given.type === 'UnaryExpression' && given.operator === 'void');
		const source = isAbsent ? undefined : text.slice(startOf(given), (given as Node & { end: number }).end);
		if (name !== undefined)
			defaults.set(name, {
				offset: startOf(at),
				text: source && shorten(source.replace(/\s+/g, ' ').replaceAll('`', "'"), 60),
				value: isAbsent ? '' : JSON.stringify(given, withoutSpelling)
			});
	};

	for (const { id, init, statement, isConstant } of variables) {
		if (statement.type === 'ExportNamedDeclaration' && !isConstant && statements.includes(statement))
			add(nameOf(id), id, init);
		if (id.type === 'ObjectPattern' && runeOf(init, [tree]) === '$props')
			for (const each of id.properties)
				if (each.type === 'Property')
					add(keyOf(each), each, each.value.type === 'AssignmentPattern' ? each.value.right : undefined);
	}
	for (const statement of statements)
		for (const { local, exported } of statement.type === 'ExportNamedDeclaration'
			? statement.specifiers
			: []) {
			const named = variable(local);
			if (named && !named.isConstant) add(nameOf(exported), named.id, named.init);
		}
	return defaults;
}

const spelling =
	/^(start|end|loc|range|raw|extra|shorthand|optional|\w+Comments|type(Annotation|Parameters|Arguments)|returnType)$/;

function withoutSpelling(key: string, value: unknown): unknown {
	if (spelling.test(key)) return undefined;
	if (typeof value === 'bigint') return `${value}n`;
	if (!value || typeof value !== 'object' || !('type' in value)) return value;
	const node = bare(value as Node);
	if (node.type === 'Property' && !node.computed) return [keyOf(node) ?? node.key, node.value];
	return stringOf(node) ?? node;
}

/** Where the rest props are spread, and whether the code does anything else that may pass them on. */
export function restPropsOf(tree: Tree): { spreadAt?: number; mayBePassedOn: boolean } {
	const holders = new Set(['$$restProps', '$$props']);
	const holdsRest = (outer: Node): boolean => {
		let found = false;
		visit(outer, (node, path) => {
			const parent = path.at(-1);
			const isOneProp = parent?.type === 'MemberExpression' && !(parent.property === node && parent.computed);
			found ||= node.type === 'Identifier' && holders.has(node.name) && !isOneProp;
		});
		return found;
	};
	const result: ReturnType<typeof restPropsOf> = { mayBePassedOn: false };
	const assign = (target: Node, isRest: boolean): void => {
		const rest =
			target.type === 'ObjectPattern' ? target.properties.find(({ type }) => type === 'RestElement') : target;
		if (isRest) for (const name of namesInPattern(rest)) holders.add(name);
	};
	const read = (node: Node, path: readonly Node[]): void => {
		if (node.type === 'VariableDeclarator' && node.init)
			assign(node.id, runeOf(node.init, [tree]) === '$props' || holdsRest(node.init));
		if (node.type === 'AssignmentExpression') assign(node.left, holdsRest(node.right));
		if (!/^(SpreadAttribute|RenderTag|UseDirective|AttachTag|Attribute|CallExpression)$/.test(node.type))
			return;
		if (!holdsRest(node)) return;
		result.mayBePassedOn = true;
		if (node.type === 'SpreadAttribute' && path.at(-1)?.type !== 'SlotElement')
			result.spreadAt ??= node.start;
	};
	// The script comes first, wherever it stands, since it names what the markup spreads.
	if (tree.type === 'Root') for (const part of [tree.instance, tree.fragment]) if (part) visit(part, read);
	return result;
}
