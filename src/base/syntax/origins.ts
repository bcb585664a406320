import { closure, groupBy, remember, unique } from '../lists.ts';
import { nameImportedBy } from './imports.ts';
import type { Import } from './imports.ts';
import { findBinding } from './scope.ts';
import { bare, keyOf, nameOf, stringOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

/** One export of another module. */
export interface Origin {
	specifier: string;
	name: string;
}

/** The export that an expression stands for, followed through imports, namespaces, `await import()` and constants. */
export function originOf(wrapped: Node, path: Path, hops = 0): Origin | undefined {
	const node = bare(wrapped);
	const member = (object: Node, name: string | undefined): Origin | undefined => {
		const whole = originOf(object, path, hops + 1);
		return whole?.name === '*' && name ? { ...whole, name } : undefined;
	};
	if (hops > 8) return undefined;
	if (node.type === 'MemberExpression') return member(node.object, keyOf(node));
	if (node.type === 'AwaitExpression' && node.argument.type === 'ImportExpression')
		return wholeModule(node.argument.source);
	if (node.type === 'CallExpression' && nameOf(node.callee) === 'require')
		return wholeModule(node.arguments[0]);
	if (node.type !== 'Identifier') return undefined;

	const binding = findBinding(node.name, path);
	if (binding?.statement?.type === 'ImportDeclaration')
		return { specifier: String(binding.statement.source.value), name: nameImportedBy(binding.node) };
	const picked = (pattern: Node): string | undefined => {
		if (pattern.type !== 'ObjectPattern') return undefined;
		const property = pattern.properties.find(
			(each) => each.type === 'Property' && nameOf(each.value) === node.name
		);
		return property && keyOf(property);
	};
	if (binding?.node.type === 'VariableDeclarator' && binding.node.init) {
		const { id, init } = binding.node;
		return id.type === 'Identifier' ? originOf(init, path, hops + 1) : member(init, picked(id));
	}

	if (!binding) return undefined;
	const module = wholeModule(path.map((outer) => importPassedTo(binding.node, outer)).find(Boolean));
	const name = binding.node.type === 'Identifier' ? '*' : picked(binding.node);
	return module && name ? { ...module, name } : undefined;
}

/** The specifier, if `call` is `import(specifier).then((parameter) => ...)`. */
function importPassedTo(parameter: Node, call: Node): Node | undefined {
	if (call.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return undefined;
	const [{ object }, [callback]] = [call.callee, call.arguments];
	const isThen =
		keyOf(call.callee) === 'then' && callback && 'params' in callback && callback.params[0] === parameter;
	return isThen && object.type === 'ImportExpression' ? object.source : undefined;
}

/** The same for a name in markup: `Button`, `ui.Button`, or an action's. */
export function originOfTag(tag: string, path: Path): Origin | undefined {
	const [name = '', member] = tag.split('.');
	const origin = originOf({ type: 'Identifier', name, start: 0, end: 0 }, path);
	if (member === undefined) return origin;
	return origin?.name === '*' ? { ...origin, name: member } : undefined;
}

function wholeModule(source: Node | undefined): Origin | undefined {
	const specifier = stringOf(source);
	return specifier === undefined ? undefined : { specifier, name: '*' };
}

/** The name of the export of `module` that a call calls, if it calls one. */
export function calledExport(node: Node | undefined, path: Path, module: string): string | undefined {
	const origin = node?.type === 'CallExpression' ? originOf(node.callee, path) : undefined;
	return origin?.specifier === module ? origin.name : undefined;
}

/** How modules lead to one another. */
export interface ModuleGraph {
	importsOf: (file: string) => readonly Import[];
	resolve: (importer: string, specifier: string) => string | undefined;
	/** The names that a file exports, besides those of `export *`. Undefined where it may have any. */
	exportsOf?: (file: string) => readonly string[] | undefined;
}

/** An export, then each that it may re-export. `file` is undefined outside the graph. */
export function* followExport(
	graph: ModuleGraph,
	importer: string,
	origin: Origin,
	seen = new Set<string>()
): Generator<Origin & { file?: string }> {
	const { specifier, name } = origin;
	const file = graph.resolve(importer, specifier);
	yield { ...origin, file };
	if (file === undefined || seen.has(`${file}\0${name}`)) return;
	seen.add(`${file}\0${name}`);
	for (const inner of reExportedAs(graph, file, name)) yield* followExport(graph, file, inner, seen);
}

/** A barrel is asked for each of its thousands of names. */
const reExports = new WeakMap<
	readonly Import[],
	{ named: Map<string, Origin>; starsWith: (name: string) => string[] }
>();

/** What a file may re-export under a name. A re-export by name hides those of `export *`. */
export function reExportedAs(graph: ModuleGraph, file: string, name: string): Origin[] {
	const imports = graph.importsOf(file);
	const { named, starsWith } = remember(reExports, imports, () => ({
		named: new Map(
			imports.flatMap(({ specifier, names }) =>
				names.flatMap(({ name: inner, exportedAs }): [string, Origin][] =>
					exportedAs === undefined ? [] : [[exportedAs, { specifier, name: inner }]]
				)
			)
		),
		starsWith: indexStarExports(graph, file)
	}));
	return named.has(name) ? [named.get(name)!] : starsWith(name).map((specifier) => ({ specifier, name }));
}

/** Looks up the specifiers of a file's `export *` that may provide a name, in their written order. */
function indexStarExports(graph: ModuleGraph, barrel: string): (name: string) => string[] {
	const starsOf = (file: string): string[] =>
		graph.importsOf(file).flatMap(({ exportsAll, specifier }) => (exportsAll ? specifier : []));
	const targetsOf = (file: string | undefined): (string | undefined)[] =>
		file === undefined || file === barrel ? [] : starsOf(file).map((each) => graph.resolve(file, each));
	const stars = starsOf(barrel);
	const provided = stars.flatMap((specifier, index) =>
		[...closure([graph.resolve(barrel, specifier)], targetsOf)]
			.flatMap(
				(file): readonly (string | undefined)[] =>
					(file === undefined ? undefined : graph.exportsOf?.(file)) ?? [undefined]
			)
			.map((name) => ({ name, index }))
	);
	// Under `undefined` are those that may provide any.
	const byName = groupBy(provided, ({ name }) => name);
	return (name) =>
		unique([name, undefined].flatMap((key) => byName.get(key) ?? []).map(({ index }) => index))
			.sort((a, b) => a - b)
			.map((index) => stars[index]!);
}

/** The component that an export is, through any chain of re-exports: its file or, outside the graph, its specifier. */
export function findComponent(graph: ModuleGraph, importer: string, origin: Origin): string | undefined {
	for (const { specifier, name, file = specifier } of followExport(graph, importer, origin)) {
		if (file.endsWith('.svelte') && name === 'default') return file;
	}
	return undefined;
}
