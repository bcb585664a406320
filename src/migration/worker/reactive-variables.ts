import type { AST } from 'svelte/compiler';
import { declarationsIn, findBinding, isValueReference, namesInPattern } from '../../base/syntax/scope.ts';
import { bare } from '../../base/syntax/tree.ts';
import type { Node, Path } from '../../base/syntax/tree.ts';

interface Variable {
	name: string;
	node: Node;
	changed: boolean;
	shown: boolean;
}

/** Legacy mode makes state of each top-level variable that is changed, and read by the markup or a `$:`. */
export class ReactiveVariables {
	private readonly variables = new Map<string, Variable>();

	constructor(root: AST.Root) {
		const statements = (root.instance?.content.body ?? []).filter(
			({ type }) => type === 'VariableDeclaration'
		);
		for (const [name, { node }] of statements.flatMap(declarationsIn))
			this.variables.set(name, { name, node, changed: false, shown: false });
	}

	visit(node: Node, path: Path): void {
		if (this.variables.size === 0) return;
		const target =
			node.type === 'AssignmentExpression'
				? node.left
				: node.type === 'UpdateExpression'
					? node.argument
					: node.type === 'BindDirective'
						? node.expression
						: undefined;
		if (target) this.change(target, path);

		const isWatched =
			path[1]?.type === 'Fragment' || (path[3]?.type === 'LabeledStatement' && path[3].label.name === '$');
		const name =
			node.type === 'Component'
				? node.name.split('.')[0]
				: node.type === 'Identifier' &&
					  isWatched &&
					  this.variables.has(node.name) &&
					  isValueReference(node, path)
					? node.name
					: undefined;
		const variable = name === undefined ? undefined : this.lookUp(name, path);
		if (variable) variable.shown = true;
	}

	reactive(): Variable[] {
		return [...this.variables.values()].filter(({ changed, shown }) => changed && shown);
	}

	private change(target: Node, path: Path): void {
		let root = bare(target);
		while (root.type === 'MemberExpression') root = bare(root.object);
		for (const name of namesInPattern(root)) {
			const variable = this.lookUp(name, path);
			if (variable) variable.changed = true;
			// A change to an item changes the list that the block goes through.
			const declared = findBinding(name, path)?.node;
			const depth = path.findIndex((outer) => outer.type === 'EachBlock' && outer.context === declared);
			const block = path[depth];
			if (block?.type === 'EachBlock') this.change(block.expression, path.slice(0, depth));
		}
	}

	private lookUp(name: string, path: Path): Variable | undefined {
		const variable = this.variables.get(name);
		return variable && findBinding(name, path)?.node === variable.node ? variable : undefined;
	}
}
