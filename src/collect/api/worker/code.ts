// Without declarations, a release is compared by the names that its code exports and the props that the compiler sees.
import { remember } from '../../../base/lists.ts';
import { interfaceOf, makesDispatcher } from '../../../base/syntax/component-interface.ts';
import type { ComponentInterface, DeclaredProp } from '../../../base/syntax/component-interface.ts';
import { exportedNames } from '../../../base/syntax/exports.ts';
import { importAt } from '../../../base/syntax/imports.ts';
import type { Import } from '../../../base/syntax/imports.ts';
import { tryParse } from '../../../base/syntax/parse.ts';
import { declarationsIn } from '../../../base/syntax/scope.ts';
import { startOf, visit } from '../../../base/syntax/tree.ts';
import type { Node, Tree } from '../../../base/syntax/tree.ts';
import { Resolver, moduleOf } from '../../files/resolve.ts';
import { adds, breaks, hasUnstableName, isMarkedUnstable, pairByKey, under, unsure } from '../difference.ts';
import type { Difference, Role, PackedLocation, Step } from '../difference.ts';
import { defaultsOf, restPropsOf } from '../markup/props.ts';
import type { Release } from '../release.ts';

/** What an exported name stands for. */
interface Binding {
	location: PackedLocation;
	unstable: boolean;
	/** The file whose default export or namespace it is. */
	component?: string;
	namespace?: string;
	/** The statement that declares it. */
	statement?: Node;
}

interface Module {
	names: Map<string, Binding>;
	/** It may have other names: it is CommonJS, cannot be parsed, or re-exports another package. */
	isOpen: boolean;
}

/** A release's code, parsed as it is asked for. */
export class Code {
	private readonly release: Release;
	private readonly resolver: Resolver;
	private readonly trees = new Map<string, Tree | undefined>();
	private readonly modules = new Map<string, Module>();

	constructor(release: Release) {
		const { manifest, packed } = release;
		this.release = release;
		this.resolver = new Resolver({ manifest, packed: new Set(packed), outputs: [], exists: () => false });
	}

	interfaceOf(component: string | undefined): ComponentInterface | undefined {
		const tree = component === undefined ? undefined : this.treeOf(component);
		return tree && interfaceOf(tree);
	}

	hasDefault(file: string, prop: string): boolean {
		return defaultsOf(this.treeOf(file), this.textOf(file) ?? '').get(prop)?.text !== undefined;
	}

	spreadsRest(file: string): boolean {
		const tree = this.treeOf(file);
		return tree !== undefined && restPropsOf(tree).spreadAt !== undefined;
	}

	textOf(file: string): string | undefined {
		return this.release.texts[file];
	}

	/** Whether a component dispatches events that its source does not name, itself or through a function of the package. */
	mayDispatchAnything(component: string): boolean {
		const tree = this.treeOf(component);
		if (tree?.type !== 'Root') return false;
		if (interfaceOf(tree).hasUnnamedEvents) return true;
		return (tree.instance?.content.body ?? []).some((node) => {
			const found = importAt(node, []);
			const target = found?.kind === 'static' ? this.targetOf(component, found) : undefined;
			if (target === undefined) return false;
			const { names } = this.moduleOf(target);
			return found!.names.some(({ name }) => {
				const statement = names.get(name)?.statement;
				return statement !== undefined && makesDispatcher(statement);
			});
		});
	}

	private targetOf(file: string, found: Import): string | undefined {
		return moduleOf({ ...found, resolution: this.resolver.resolve(file, found) });
	}

	isMarkedUnstable({ file, offset = 0 }: PackedLocation): boolean {
		const text = this.release.texts[file] ?? '';
		// The comment stands before `export let` and the like, not before the name.
		const lead = /(export\s+(async\s+)?(\w+\s+|\{\s*))?$/.exec(
			text.slice(Math.max(0, offset - 40), offset)
		)![0];
		return isMarkedUnstable(text, offset - lead.length);
	}

	moduleOf(file: string): Module {
		const known = this.modules.get(file);
		if (known) return known;
		const tree = this.treeOf(file);
		const own = tree && exportedNames(tree);
		const module: Module = { names: new Map(), isOpen: !own };
		// Before it is filled, since modules may import each other.
		this.modules.set(file, module);
		if (!tree || !own) return module;

		const statements: Node[] = tree.type === 'Root' ? (tree.module?.content.body ?? []) : tree.body;
		const declared = new Map(
			statements.flatMap((statement) => declarationsIn(statement).map(([name]) => [name, statement]))
		);
		const bind = (name: string, offset: number | undefined, target?: Partial<Binding>): void => {
			const location = { file, offset };
			module.names.set(name, {
				...target,
				location,
				unstable: hasUnstableName(name) || this.isMarkedUnstable(location) || Boolean(target?.unstable)
			});
		};
		for (const name of own) {
			const statement = declared.get(name);
			const component = name === 'default' && tree.type === 'Root' ? file : undefined;
			bind(name, statement && startOf(statement), { component, statement });
		}
		visit(tree, (node, path) => {
			const found = importAt(node, path);
			if (found?.kind !== 'static' || !(found.exportsAll || found.names.some(({ exportedAs }) => exportedAs)))
				return;
			const target = this.targetOf(file, found);
			const from = target === undefined ? undefined : this.moduleOf(target);
			for (const { name, exportedAs, offset } of found.names)
				if (exportedAs)
					bind(exportedAs, offset, name === '*' ? { namespace: target } : from?.names.get(name));
			if (!found.exportsAll) return;
			module.isOpen ||= !from || from.isOpen;
			for (const [name, binding] of from?.names ?? [])
				if (name !== 'default' && !module.names.has(name)) module.names.set(name, binding);
		});
		return module;
	}

	private treeOf(file: string): Tree | undefined {
		const text = this.release.texts[file];
		return text === undefined ? undefined : remember(this.trees, file, () => tryParse(file, text));
	}
}

export const exportStep = (name: string, was?: Binding, is?: Binding): Step => ({
	role: 'export',
	name,
	was: was?.location,
	is: is?.location,
	unstable: (was ?? is)!.unstable
});

export function interfaceStep(
	was: Code,
	is: Code,
	role: Role,
	name: string,
	old?: PackedLocation,
	current?: PackedLocation
): Step {
	const unstable = hasUnstableName(name) || (old ? was.isMarkedUnstable(old) : is.isMarkedUnstable(current!));
	return { role, name, was: old, is: current, unstable };
}

export function compareCode(
	was: Code,
	is: Code,
	oldFile: string,
	file: string,
	above: string[] = []
): Difference[] {
	const [before, now] = [was.moduleOf(oldFile), is.moduleOf(file)];
	return pairByKey(before.names, now.names).flatMap(([name, old, current]) => {
		const step = (): Step => exportStep(name, old, current);
		if (!old) return under(step, before.isOpen ? [] : [adds('added')]);
		if (!current) return under(step, [now.isOpen ? unsure('may have been removed') : breaks('removed')]);
		if (old.namespace && current.namespace && !above.includes(old.namespace))
			return under(step, compareCode(was, is, old.namespace, current.namespace, [...above, old.namespace]));
		return old.component && current.component
			? under(step, compareInterfaces(was, is, old.component, current.component))
			: [];
	});
}

function compareInterfaces(was: Code, is: Code, oldFile: string, file: string): Difference[] {
	const [before, now] = [was.interfaceOf(oldFile), is.interfaceOf(file)];
	if (!before || !now) return [];
	const stepOf = (role: Role, name: string, oldOffset?: number, offset?: number) => (): Step => {
		const old = oldOffset === undefined ? undefined : { file: oldFile, offset: oldOffset };
		const current = offset === undefined ? undefined : { file, offset };
		return interfaceStep(was, is, role, name, old, current);
	};
	const isContent = (name: string): boolean =>
		name === 'children' && (before.slots.has('default') || now.slots.has('default'));
	const props = pairByKey(before.props, now.props)
		.filter(([name]) => !isContent(name))
		.flatMap(([name, old, current]) =>
			under(stepOf('prop', name, old?.offset, current?.offset), compareProp(old, current, now.takesRest))
		);
	const slots = pairByKey(before.slots, now.slots).flatMap(([name, old, current]) => {
		const other = old === undefined ? before : now;
		const isKept =
			(old !== undefined && current !== undefined) ||
			(name === 'default' && (other.props.has('children') || other.takesRest));
		return under(
			stepOf('slot', name, old, current),
			isKept ? [] : [old === undefined ? adds('added') : breaks('removed')]
		);
	});
	return [...props, ...slots];
}

function compareProp(
	was: DeclaredProp | undefined,
	is: DeclaredProp | undefined,
	takesRest: boolean
): Difference[] {
	if (!was) return [adds('added')];
	if (!is)
		return [
			takesRest
				? unsure('is no longer declared, but may still be read from the rest props')
				: breaks('removed')
		];
	if (was.isBindable !== is.isBindable) return [is.isBindable ? adds('bindable') : breaks('unbound')];
	return [];
}
