import { calledExport, originOf, originOfTag } from './origins.ts';
import type { Origin } from './origins.ts';
import { findBinding } from './scope.ts';
import { bare, dottedName, fieldNameOf, keyOf, nameOf, visit } from './tree.ts';
import type { Node, Path, Tree } from './tree.ts';

/** A use of Svelte 4's imperative API, provided that `origin` turns out to be a component. */
export interface ClassApiUse {
	kind: 'new' | 'hydrate' | '$set' | '$on' | '$destroy' | 'prop' | 'render';
	offset: number;
	/** As written: `new App`, `app.$set`. */
	text: string;
	origin: Origin;
	/** How the instance was created, for the kinds that act on one. */
	instance?: 'new' | 'mount' | 'bind';
}

type Instance = Required<Pick<ClassApiUse, 'origin' | 'instance'>>;

/** Follows import bindings, so that `new Map()` or another object's `render()` never counts. */
export function findClassApi(tree: Tree, text: string): ClassApiUse[] {
	// Most files need no walk.
	if (!/\bnew\s|\.\$(set|on|destroy)\b|\.render\b/.test(text)) return [];
	const uses: ClassApiUse[] = [];
	const instances = findInstances(tree);

	visit(tree, (node, path) => {
		if (node.type === 'NewExpression') {
			const origin = originOf(node.callee, path);
			if (!origin) return;
			const [options] = node.arguments;
			const properties = options?.type === 'ObjectExpression' ? options.properties : [];
			const common = { origin, text: `new ${dottedName(node.callee) ?? origin.name}` };
			uses.push({ ...common, kind: 'new', offset: node.start });
			const hydrate = properties.find((property) => keyOf(property) === 'hydrate');
			if (hydrate) uses.push({ ...common, kind: 'hydrate', offset: hydrate.start });
		}
		if (node.type !== 'MemberExpression') return;
		const key = keyOf(node) ?? '';
		const parent = path.at(-1);
		const isCalled = parent?.type === 'CallExpression' && parent.callee === node;
		const common = { offset: node.start, text: dottedName(node) ?? key };

		const origin = key === 'render' && isCalled ? originOf(node.object, path) : undefined;
		if (origin) uses.push({ ...common, kind: 'render', origin });

		const instance = createdBy(node.object, path) ?? instances.get(holderOf(node.object, path));
		if (!instance) return;
		if (key === '$set' || key === '$on' || key === '$destroy')
			uses.push({ ...common, ...instance, kind: key });
		// Calling an exported function still works in Svelte 5.
		else if (!isCalled && key && instance.instance === 'new')
			uses.push({ ...common, ...instance, kind: 'prop' });
	});
	return uses;
}

/** The variables and fields that hold component instances. */
function findInstances(tree: Tree): Map<unknown, Instance> {
	const instances = new Map<unknown, Instance>();
	const hold = (holder: unknown, instance: Instance | undefined): void => {
		if (holder !== undefined && instance) instances.set(holder, instance);
	};
	visit(tree, (node, path) => {
		if (node.type === 'VariableDeclarator' && node.init)
			hold(holderOf(node.id, path), createdBy(node.init, path));
		if (node.type === 'AssignmentExpression') hold(holderOf(node.left, path), createdBy(node.right, path));
		if (node.type === 'PropertyDefinition' && node.value)
			hold(`${classAround(path)} this.${fieldNameOf(node)}`, createdBy(node.value, path));
		const element = path.at(-1);
		if (node.type === 'BindDirective' && node.name === 'this' && element?.type === 'Component') {
			const origin = originOfTag(element.name, path);
			hold(holderOf(node.expression, path), origin && { origin, instance: 'bind' });
		}
	});
	return instances;
}

function createdBy(wrapped: Node, path: Path): Instance | undefined {
	const node = bare(wrapped);
	const mounted =
		node.type === 'CallExpression' && /^(mount|hydrate)$/.test(calledExport(node, path, 'svelte') ?? '');
	const component = node.type === 'NewExpression' ? node.callee : mounted ? node.arguments[0] : undefined;
	const origin = component && originOf(component, path);
	return origin && { origin, instance: mounted ? 'mount' : 'new' };
}

/** What tells one variable from another of the same name, and one class's `this.app` from another's. */
function holderOf(wrapped: Node, path: Path): unknown {
	const node = bare(wrapped);
	const name = dottedName(node);
	if (name === undefined) return undefined;
	return node.type === 'Identifier'
		? (findBinding(nameOf(node)!, path)?.node ?? name)
		: `${classAround(path)} ${name}`;
}

const classAround = (path: Path): number | undefined =>
	path.findLast((outer) => outer.type === 'ClassBody')?.start;
