import { nameImportedBy } from '../../base/syntax/imports.ts';
import { originOf, originOfTag } from '../../base/syntax/origins.ts';
import type { Origin } from '../../base/syntax/origins.ts';
import { findBinding, isValueReference } from '../../base/syntax/scope.ts';
import { asTypeScript, dottedName, keyOf, nameOf, stringOf } from '../../base/syntax/tree.ts';
import type { Node, Path, Tree } from '../../base/syntax/tree.ts';
import type { ConstructKind } from '../constructs.ts';

export type Note = (kind: ConstructKind, at: Node | number, detail?: string) => void;

const legacyExports: Record<string, ConstructKind | undefined> = {
	createEventDispatcher: 'event-dispatcher',
	beforeUpdate: 'update-hook',
	afterUpdate: 'update-hook',
	SvelteComponent: 'component-type',
	SvelteComponentTyped: 'component-type',
	ComponentType: 'component-type',
	ComponentEvents: 'component-type',
	ComponentConstructorOptions: 'component-type'
};

function kindOfExport(origin: Origin | undefined): ConstructKind | undefined {
	if (origin?.specifier === 'svelte/legacy') return origin.name === '*' ? undefined : 'legacy-shim';
	return origin?.specifier === 'svelte' && Object.hasOwn(legacyExports, origin.name)
		? legacyExports[origin.name]
		: undefined;
}

interface LegacyImportVisitor {
	visit: (node: Node, path: Path) => void;
	/** To be called after the walk. */
	noteUnused: () => void;
}

/** Notes each use of a legacy export of Svelte, under any local name, or the import itself if it has none. */
export function legacyImportVisitor(tree: Tree, note: Note): LegacyImportVisitor {
	const programs = tree.type === 'Root' ? [tree.module?.content, tree.instance?.content] : [tree];
	const imports = programs
		.flatMap((program) => program?.body ?? [])
		.filter((statement) => statement.type === 'ImportDeclaration')
		.filter(({ source }) => /^svelte(\/legacy)?$/.test(String(source.value)));
	const names = new Set(imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)));
	const used = new Set<Node | undefined>();
	const found = (node: Node, origin: Origin | undefined): void => {
		const kind = kindOfExport(origin);
		if (kind) note(kind, node, origin!.name);
	};

	const visit = (node: Node, path: Path): void => {
		const parent = path.at(-1);
		const isImported = /^(ImportDeclaration|ImportExpression|CallExpression)$/.test(parent?.type ?? '');
		if (isImported && stringOf(node) === 'svelte/register') note('svelte-register', node);
		if (node.type === 'ExportSpecifier' && parent?.type === 'ExportNamedDeclaration')
			found(node, { specifier: stringOf(parent.source) ?? '', name: nameOf(node.local)! });
		const { type, argument, qualifier } = asTypeScript(node);
		if (type === 'TSImportType' && qualifier)
			found(node, { specifier: stringOf(argument) ?? '', name: dottedName(qualifier) ?? '' });
		if (names.size === 0) return;

		if (node.type === 'MemberExpression' && names.has(nameOf(node.object) ?? '') && keyOf(node))
			found(node, originOf(node, path));
		if (node.type === 'UseDirective' && names.has(node.name)) {
			used.add(findBinding(node.name, path)?.node);
			found(node, originOfTag(node.name, path));
		}
		const isReference =
			node.type === 'Identifier' &&
			names.has(node.name) &&
			!parent?.type.startsWith('Import') &&
			(isValueReference(node, path) ||
				/^TS(TypeReference|ExpressionWithTypeArguments)$/.test(parent?.type ?? ''));
		if (!isReference) return;
		used.add(findBinding(node.name, path)?.node);
		found(node, originOf(node, path));
	};
	const noteUnused = (): void => {
		for (const { source, specifiers } of imports)
			for (const each of specifiers)
				if (!used.has(each)) found(each, { specifier: String(source.value), name: nameImportedBy(each) });
	};
	return { visit, noteUnused };
}
