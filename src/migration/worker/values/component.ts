import type { AST } from 'svelte/compiler';
import { remember, unique } from '../../../base/lists.ts';
import { runeOf } from '../../../base/syntax/runes.ts';
import { declarationsIn, findBinding, isFunction } from '../../../base/syntax/scope.ts';
import type { Binding } from '../../../base/syntax/scope.ts';
import { bare, nameOf, visit } from '../../../base/syntax/tree.ts';
import type { Node, Path } from '../../../base/syntax/tree.ts';
import { isHandler, isReactiveStatement, nameUsedBy, opensScope, spanOf } from './nodes.ts';
import type { NodeOf } from './nodes.ts';

interface Write {
	/** The assignment, update or binding. */
	node: Node;
	target: Node;
	/** How many members lie between the variable and the target. */
	depth: number;
}

export interface Variable {
	name: string;
	/**
	 * `instance` is declared in the instance script. `reactive` is declared by a `$:`, `store` is `$name`,
	 * `local` belongs to a function and `markup` to a block.
	 */
	kind: 'prop' | 'instance' | 'reactive' | 'import' | 'module' | 'store' | 'local' | 'markup' | 'global';
	/** The identifier that declares it. */
	id?: Node;
	/** A prop's name for callers. */
	exported?: string;
	/** Identifiers, and the tags and directives that name it. */
	references: Node[];
	writes: Write[];
}

/** One component's variables, with the reads and writes of each, from a single walk. */
export class Component {
	readonly root: AST.Root;
	/** The statements of the instance script. */
	readonly script: Node[];
	readonly top = new Map<string, Variable>();
	readonly usesRunes: boolean;
	private readonly nested = new Map<Binding, Variable>();
	private readonly parents = new Map<Node, Node>();
	private readonly variables = new Map<Node, Variable>();
	private readonly byType = new Map<string, Node[]>();
	/** Every reference, by its place in the file. */
	private readonly ordered: Node[] = [];

	constructor(root: AST.Root) {
		this.root = root;
		this.script = root.instance?.content.body ?? [];
		this.declareTop();
		let usesRunes = root.options?.runes === true;
		visit(root, (node, path) => {
			if (path.length > 0) this.parents.set(node, path.at(-1)!);
			remember(this.byType, node.type, (): Node[] => []).push(node);
			usesRunes ||= node.type === 'CallExpression' && runeOf(node, path) !== undefined;
			const name = nameUsedBy(node, path);
			if (name !== undefined) this.note(node, this.resolve(name, node, path), path);
		});
		this.usesRunes = usesRunes;
		this.ordered.sort((a, b) => spanOf(a).start - spanOf(b).start);
	}

	all<Type extends Node['type']>(...types: Type[]): NodeOf<Type>[] {
		return types.flatMap((type) => this.byType.get(type) ?? []) as NodeOf<Type>[];
	}

	ofKind(...kinds: Variable['kind'][]): Variable[] {
		return [...this.top.values(), ...this.nested.values()].filter(({ kind }) => kinds.includes(kind));
	}

	parentOf(node: Node): Node {
		return this.parents.get(node) ?? this.root;
	}

	pathTo(node: Node): Node[] {
		const path: Node[] = [];
		for (let outer = this.parents.get(node); outer; outer = this.parents.get(outer)) path.push(outer);
		return path.reverse();
	}

	variableAt(node: Node): Variable | undefined {
		return this.variables.get(bare(node));
	}

	/** The variable that `a.b[c]` starts from. */
	rootOf(wrapped: Node): Variable | undefined {
		const node = bare(wrapped);
		return node.type === 'MemberExpression' ? this.rootOf(node.object) : this.variables.get(node);
	}

	referencesIn(node: Node): Node[] {
		const firstFrom = (offset: number): number => {
			let [low, high] = [0, this.ordered.length];
			while (low < high) {
				const middle = (low + high) >> 1;
				if (spanOf(this.ordered[middle]!).start < offset) low = middle + 1;
				else high = middle;
			}
			return low;
		};
		return this.ordered.slice(firstFrom(spanOf(node).start), firstFrom(spanOf(node).end));
	}

	variablesIn(node: Node): Variable[] {
		return unique(this.referencesIn(node).map((reference) => this.variables.get(reference)!));
	}

	/** The outermost pattern, or TypeScript wrapper, that a node is a target in. */
	patternAround(node: Node): Node {
		const parent = this.parentOf(node);
		const isPart =
			/^(ObjectPattern|ArrayPattern|RestElement)$/.test(parent.type) ||
			(parent.type === 'AssignmentPattern' && parent.left === node) ||
			(parent.type === 'Property' &&
				parent.value === node &&
				this.parentOf(parent).type === 'ObjectPattern') ||
			(bare(parent) !== parent && bare(parent) === bare(node));
		return isPart ? this.patternAround(parent) : node;
	}

	/** The declarator, function or block that declares a variable. */
	declarationOf({ id }: Variable): Node | undefined {
		return id && this.parentOf(this.patternAround(id));
	}

	/** The assignment, update or binding whose target a node is. */
	writerOf(node: Node): Node | undefined {
		const target = this.patternAround(node);
		const parent = this.parentOf(target);
		const writes =
			/^(UpdateExpression|BindDirective)$/.test(parent.type) ||
			(/^(AssignmentExpression|For(In|Of)Statement)$/.test(parent.type) &&
				'left' in parent &&
				parent.left === target);
		return writes ? parent : undefined;
	}

	/** Whether the markup or a `$:` evaluates a node, as opposed to a handler or the rest of the script. */
	isTracked(node: Node): boolean {
		const path = this.pathTo(node);
		if (path[1]?.type !== 'Fragment') return isReactiveStatement(path[3]);
		return !path.some(
			(outer) => isHandler(outer) || (outer.type === 'BindDirective' && outer.name === 'this')
		);
	}

	private declareTop(): void {
		const add = (name: string, kind: Variable['kind']): void => {
			const exported = kind === 'prop' ? name : undefined;
			if (!this.top.has(name)) this.top.set(name, { name, kind, exported, references: [], writes: [] });
		};
		const isLet = (node: Node | undefined): boolean =>
			node?.type === 'VariableDeclaration' && node.kind !== 'const';
		const reassignable = new Set<string>();
		for (const statement of this.script.filter((each) => !isReactiveStatement(each)))
			for (const [name, binding] of declarationsIn(statement)) {
				if (isLet(binding.statement)) reassignable.add(name);
				const isProp = statement.type === 'ExportNamedDeclaration' && isLet(binding.statement);
				add(name, statement.type === 'ImportDeclaration' ? 'import' : isProp ? 'prop' : 'instance');
			}
		for (const statement of this.root.module?.content.body ?? [])
			for (const [name] of declarationsIn(statement))
				add(name, statement.type === 'ImportDeclaration' ? 'import' : 'module');
		for (const statement of this.script) {
			if (isReactiveStatement(statement))
				for (const [name] of declarationsIn(statement)) if (!name.startsWith('$')) add(name, 'reactive');
			if (statement.type !== 'ExportNamedDeclaration' || statement.source) continue;
			for (const { local, exported } of statement.specifiers)
				if (reassignable.has(nameOf(local)!))
					Object.assign(this.top.get(nameOf(local)!)!, { kind: 'prop', exported: nameOf(exported) });
		}
	}

	private resolve(name: string, node: Node, path: Path): Variable {
		// A block's own expression does not see the names that the block declares.
		const scopes = path.filter(
			(outer, depth) =>
				opensScope(outer) &&
				!(
					(outer.type === 'EachBlock' || outer.type === 'AwaitBlock') &&
					outer.expression === (path[depth + 1] ?? node)
				)
		);
		const binding = findBinding(name, scopes);
		if (binding)
			return remember(this.nested, binding, (): Variable => {
				const isMarkup =
					path[1]?.type === 'Fragment' &&
					!findBinding(name, scopes.slice(scopes.findIndex(isFunction) >>> 0));
				return { name, kind: isMarkup ? 'markup' : 'local', references: [], writes: [] };
			});
		const kind = name.startsWith('$') && this.top.has(name.slice(1)) ? 'store' : 'global';
		return remember(this.top, name, (): Variable => ({ name, kind, references: [], writes: [] }));
	}

	private note(node: Node, variable: Variable, path: Path): void {
		this.variables.set(node, variable);
		if (node.type === 'Identifier' && this.declares(node)) {
			variable.id ??= node;
			return;
		}
		variable.references.push(node);
		this.ordered.push(node);
		if (node.type !== 'Identifier') return;

		let [target, depth]: [Node, number] = [node, 0];
		for (let at = path.length - 1; at >= 0; at--) {
			const outer = path[at]!;
			if (outer.type === 'MemberExpression' && outer.object === target) depth++;
			else if (bare(outer) === outer) break;
			target = outer;
		}
		const writer = this.writerOf(target);
		if (writer) variable.writes.push({ node: writer, target, depth });
	}

	private declares(id: Node): boolean {
		const pattern = this.patternAround(id);
		const parent = this.parentOf(pattern);
		if (/^Import.*Specifier$/.test(parent.type)) return true;
		if (parent.type === 'SnippetBlock' || parent.type === 'LetDirective') return true;
		if (parent.type === 'AwaitBlock') return parent.expression !== pattern;
		const names = parent as { id?: Node; context?: Node; param?: Node; params?: Node[] };
		return [names.id, names.context, names.param, ...(names.params ?? [])].includes(pattern);
	}
}
