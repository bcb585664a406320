import { remember } from '../lists.ts';
import { usageIn } from './props.ts';
import { runeOf } from './runes.ts';
import { isValueReference } from './scope.ts';
import { dottedName, findAttribute, keyOf, nameOf, startOf, stringOf, textOf, visit } from './tree.ts';
import type { Node } from './tree.ts';

export interface DeclaredProp {
	offset: number;
	/** It is `$bindable`, or an `export let` that the component writes to. */
	isBindable: boolean;
	/** It may be a constant or a function that the instance offers, and that nobody passes. */
	mayBeMember: boolean;
	/** The component mentions it beyond its declaration. */
	isRead: boolean;
}

/** A component's props and slots, as the compiler sees it. */
export interface ComponentInterface {
	props: Map<string, DeclaredProp>;
	/** Each slot's offset, by its name. */
	slots: Map<string, number>;
	/** Whether it reads props that it does not declare, as with `...rest` or `$$props`. */
	takesRest: boolean;
	/** The offset of each event that it forwards, or dispatches by name. */
	events: Map<string, number>;
	/** Whether it may dispatch others, as when it hands its dispatcher to a function. */
	hasUnnamedEvents: boolean;
	usesRunes: boolean;
}

const dispatcherMakers = /(^|\.)(createEventDispatcher|createBubbler|get_current_component)$/;

const isDispatcher = (node: Node): boolean =>
	node.type === 'CallExpression' && dispatcherMakers.test(dottedName(node.callee) ?? '');

export function makesDispatcher(statement: Node): boolean {
	let found = false;
	visit(statement, (node) => (found ||= isDispatcher(node)));
	return found;
}

function eventsOf(root: Node): Pick<ComponentInterface, 'events' | 'hasUnnamedEvents'> {
	const found = { events: new Map<string, number>(), hasUnnamedEvents: false };
	const dispatchers = new Set<string>();
	visit(root, (node, path) => {
		const parent = path.at(-1);
		if (node.type === 'OnDirective' && !node.expression) found.events.set(node.name, node.start);
		if (!isDispatcher(node)) return;
		if (parent?.type === 'VariableDeclarator' && parent.id.type === 'Identifier')
			dispatchers.add(parent.id.name);
		else found.hasUnnamedEvents = true;
	});
	if (dispatchers.size === 0) return found;
	visit(root, (node, path) => {
		const parent = path.at(-1);
		if (node.type !== 'Identifier' || !dispatchers.has(node.name)) return;
		if (parent?.type === 'VariableDeclarator' && parent.id === node) return;
		const name =
			parent?.type === 'CallExpression' && parent.callee === node ? stringOf(parent.arguments[0]) : undefined;
		if (name === undefined) found.hasUnnamedEvents = true;
		else found.events.set(name, startOf(node));
	});
	return found;
}

/** The offsets at which each name stands, whatever the scope. A store and a directive's shorthand count. */
function mentionsIn(root: Node): Map<string, Set<number>> {
	const mentions = new Map<string, Set<number>>();
	visit(root, (node, path) => {
		if (!isValueReference(node, path) && !/^(Component|\w+Directive)$/.test(node.type)) return;
		const name = (node as { name: string }).name.replace(/^\$|\..*/g, '');
		remember(mentions, name, () => new Set<number>()).add(startOf(node));
	});
	return mentions;
}

export function interfaceOf(root: Node): ComponentInterface {
	const found: ComponentInterface = {
		props: new Map(),
		slots: new Map(),
		takesRest: false,
		usesRunes: false,
		...eventsOf(root)
	};
	const mentions = mentionsIn(root);
	const isRead = (local: Node): boolean => (mentions.get(nameOf(local) ?? '')?.size ?? 0) > 1;
	const declare = (name: string | undefined, node: Node, prop: Partial<DeclaredProp>): void => {
		const defaults = { isBindable: false, mayBeMember: false, isRead: true };
		if (name === undefined) found.takesRest = true;
		else found.props.set(name, { offset: startOf(node), ...defaults, ...prop });
	};
	const isWritten = (local: Node): boolean => usageIn(root).written.has(nameOf(local) ?? '');
	visit(root, (node, path) => {
		const parent = path.at(-1);
		if (node.type === 'CallExpression' && runeOf(node, path)) found.usesRunes = true;
		if (node.type === 'CallExpression' && dottedName(node.callee) === '$props') {
			const pattern = parent?.type === 'VariableDeclarator' ? parent.id : undefined;
			if (pattern?.type !== 'ObjectPattern') found.takesRest = true;
			for (const property of pattern?.type === 'ObjectPattern' ? pattern.properties : []) {
				const value = property.type === 'Property' ? property.value : undefined;
				const fallback = value?.type === 'AssignmentPattern' ? value.right : undefined;
				const local = value?.type === 'AssignmentPattern' ? value.left : value;
				const isBindable = runeOf(fallback, path) === '$bindable';
				declare(keyOf(property), property, {
					isBindable,
					isRead: local?.type !== 'Identifier' || isRead(local)
				});
			}
		}
		const isInInstance = root.type === 'Root' && path[1] === root.instance;
		if (isInInstance && node.type === 'ExportSpecifier')
			declare(nameOf(node.exported), node.exported, { isBindable: isWritten(node.local), mayBeMember: true });
		if (isInInstance && path.slice(-2).some(({ type }) => type === 'ExportNamedDeclaration')) {
			if (node.type === 'VariableDeclarator')
				declare(nameOf(node.id), node.id, {
					isBindable: isWritten(node.id),
					isRead: isRead(node.id),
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
