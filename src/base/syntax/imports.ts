import type { Program } from 'estree';
import { remember } from '../lists.ts';
import { asTypeScript, isTypeOnly, nameOf, startOf, stringOf } from './tree.ts';
import type { Node, Path } from './tree.ts';

export interface ImportedName {
	/** `default`, `*` for a namespace, or the exported name. */
	name: string;
	/** The name under which the importer exports it again. */
	exportedAs?: string;
	offset: number;
}

export interface Import {
	specifier: string;
	/** Of the specifier's opening quote. */
	offset: number;
	/** A `type` import is erased before the code runs. `css` is an `@import`, and `url` a `url()` or `new URL()`. */
	kind: 'static' | 'dynamic' | 'type' | 'css' | 'url';
	/** Values only. */
	names: ImportedName[];
	/** The names that are marked as types. In a declaration file, those in `names` may be types too. */
	typeNames?: string[];
	/** A declaration gives type arguments to the `SvelteComponent` that it takes from here. */
	genericComponent?: true;
	/** `export * from`, which re-exports every name. */
	exportsAll?: true;
	/** Its failure is caught, so the target may well be absent. */
	optional?: true;
}

/** The import that a node is, if it is one and its specifier is a plain string. */
export function importAt(node: Node, path: Path): Import | undefined {
	const from = (
		source: Node | null | undefined,
		rest: Omit<Import, 'specifier' | 'offset'>
	): Import | undefined => {
		const specifier = stringOf(source);
		return source && specifier !== undefined ? { specifier, offset: startOf(source), ...rest } : undefined;
	};
	// `declare module` blocks describe other people's modules.
	if (/^(Import|Export|TSImportType)/.test(node.type) && path.some(isAmbientModule)) return undefined;

	switch (node.type) {
		case 'ImportDeclaration':
		case 'ExportNamedDeclaration': {
			const values = isTypeOnly(node)
				? []
				: (node.specifiers as Node[]).filter((specifier) => !isTypeOnly(specifier));
			const erased = isTypeOnly(node) || (node.specifiers.length > 0 && values.length === 0);
			const typeNames = (node.specifiers as Node[])
				.filter((specifier) => !values.includes(specifier))
				.map((specifier) => importedName(specifier, path).name);
			return from(node.source, {
				kind: erased ? 'type' : 'static',
				...(typeNames.length > 0 && { typeNames }),
				names: values.map((value) => importedName(value, path))
			});
		}
		case 'ExportAllDeclaration': {
			const kind = isTypeOnly(node) ? 'type' : 'static';
			if (!node.exported) return from(node.source, { kind, names: [], exportsAll: true });
			const namespace = { name: '*', exportedAs: nameOf(node.exported), offset: node.start };
			return from(node.source, { kind, names: [namespace] });
		}
		case 'ImportExpression':
			return from(node.source, {
				kind: 'dynamic',
				names: [],
				...(isCaught(node, path) && { optional: true })
			});
		default: {
			const { type, argument, qualifier } = asTypeScript(node);
			if (type !== 'TSImportType') return undefined;
			const name = qualifier && nameOf(qualifier);
			return from(argument, { kind: 'type', names: [], ...(name && { typeNames: [name] }) });
		}
	}
}

const isAmbientModule = (node: Node): boolean =>
	asTypeScript(node).type === 'TSModuleDeclaration' && Boolean(stringOf(asTypeScript(node).id));

function importedName(specifier: Node, path: Path): ImportedName {
	const offset = startOf(specifier);
	if (specifier.type === 'ExportSpecifier')
		return { name: nameOf(specifier.local)!, exportedAs: nameOf(specifier.exported), offset };
	const program = path.at(-1);
	const exportedAs =
		program?.type === 'Program' && 'local' in specifier
			? localExportsOf(program).get(specifier.local.name)
			: undefined;
	return { name: nameImportedBy(specifier), exportedAs, offset };
}

export function nameImportedBy(specifier: Node): string {
	if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported)!;
	return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
}

const localExports = new WeakMap<Program, Map<string, string>>();

/** The names that `export { a as b }` and `export default a` give to local ones. */
export const localExportsOf = (program: Program): Map<string, string> =>
	remember(localExports, program, () => readLocalExports(program));

function readLocalExports(program: Program): Map<string, string> {
	const names = new Map<string, string>();
	for (const statement of program.body) {
		if (statement.type === 'ExportDefaultDeclaration' && statement.declaration.type === 'Identifier')
			names.set(statement.declaration.name, 'default');
		if (statement.type !== 'ExportNamedDeclaration' || statement.source) continue;
		for (const { local, exported } of statement.specifiers) names.set(nameOf(local)!, nameOf(exported)!);
	}
	return names;
}

/** Whether a throw or a rejection here is handled. */
export function isCaught(node: Node, path: Path): boolean {
	return path.some((outer, index) => {
		const inner = path[index + 1] ?? node;
		if (outer.type === 'TryStatement') return outer.block === inner && Boolean(outer.handler);
		return outer.type === 'MemberExpression' && outer.object === inner && nameOf(outer.property) === 'catch';
	});
}
