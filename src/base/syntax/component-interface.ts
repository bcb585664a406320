import { usageIn } from './props.ts';
import { runeOf } from './runes.ts';
import { dottedName, findAttribute, keyOf, nameOf, startOf, textOf, visit } from './tree.ts';
import type { Node } from './tree.ts';

export interface DeclaredProp {
	offset: number;
	/** It is `$bindable`, or an `export let` that the component writes to. */
	isBindable: boolean;
	hasDefault: boolean;
	/** It may be a constant or a function that the instance offers, and that nobody passes. */
	mayBeMember: boolean;
}

/** A component's props and slots, as the compiler sees it. */
export interface ComponentInterface {
	props: Map<string, DeclaredProp>;
	/** Each slot's offset, by its name. */
	slots: Map<string, number>;
	/** Whether it reads props that it does not declare, as with `...rest` or `$$props`. */
	takesRest: boolean;
}

export function interfaceOf(root: Node): ComponentInterface {
	const found: ComponentInterface = { props: new Map(), slots: new Map(), takesRest: false };
	const declare = (name: string | undefined, node: Node, prop: Partial<DeclaredProp>): void => {
		const defaults = { isBindable: false, hasDefault: true, mayBeMember: false };
		if (name === undefined) found.takesRest = true;
		else found.props.set(name, { offset: startOf(node), ...defaults, ...prop });
	};
	const isWritten = (local: Node): boolean => usageIn(root).written.has(nameOf(local) ?? '');
	visit(root, (node, path) => {
		const parent = path.at(-1);
		if (node.type === 'CallExpression' && dottedName(node.callee) === '$props') {
			const pattern = parent?.type === 'VariableDeclarator' ? parent.id : undefined;
			if (pattern?.type !== 'ObjectPattern') found.takesRest = true;
			for (const property of pattern?.type === 'ObjectPattern' ? pattern.properties : []) {
				const value = property.type === 'Property' ? property.value : undefined;
				const fallback = value?.type === 'AssignmentPattern' ? value.right : undefined;
				const isBindable = runeOf(fallback, path) === '$bindable';
				declare(keyOf(property), property, { isBindable, hasDefault: Boolean(fallback) });
			}
		}
		const isInInstance = root.type === 'Root' && path[1] === root.instance;
		if (isInInstance && node.type === 'ExportSpecifier')
			declare(nameOf(node.exported), node.exported, { isBindable: isWritten(node.local), mayBeMember: true });
		if (isInInstance && path.slice(-2).some(({ type }) => type === 'ExportNamedDeclaration')) {
			if (node.type === 'VariableDeclarator')
				declare(nameOf(node.id), node.id, {
					isBindable: isWritten(node.id),
					hasDefault: Boolean(node.init),
					mayBeMember: parent?.type === 'VariableDeclaration' && parent.kind === 'const'
				});
			if (node.type === 'FunctionDeclaration') declare(nameOf(node.id), node.id, { mayBeMember: true });
		}
		if (node.type === 'SlotElement')
			found.slots.set(textOf(findAttribute(node, 'name')) ?? 'default', node.start);
		if (
			node.type === 'Identifier' &&
			/^\$\$(props|restProps|slots)$/.test(node.name) &&
			(node.name !== '$$slots' || parent?.type !== 'MemberExpression')
		)
			found.takesRest = true;
	});
	return found;
}
