import { nameImportedBy } from '../../base/syntax/imports.ts';
import { originOf, originOfTag } from '../../base/syntax/origins.ts';
import type { Origin } from '../../base/syntax/origins.ts';
import { findBinding, isValueReference } from '../../base/syntax/scope.ts';
import { asTypeScript, dottedName, keyOf, nameOf, stringOf } from '../../base/syntax/tree.ts';
import type { Node, Path } from '../../base/syntax/tree.ts';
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

/** Notes each use of a legacy export of Svelte, under any local name, or the import itself if it has none. */
export class LegacyImports {
	private readonly specifiers = new Map<Node, Origin>();
	private readonly names = new Set<string>();
	private readonly used = new Set<Node | undefined>();
	private readonly note: Note;

	constructor(note: Note) {
		this.note = note;
	}

	readonly visit = (node: Node, path: Path): void => {
		const parent = path.at(-1);
		const found = (origin: Origin | undefined): void => {
			const kind = kindOfExport(origin);
			if (kind) this.note(kind, node, origin!.name);
		};
		// Ahead of the walk, since the markup is visited before the scripts.
		if (node.type === 'Root')
			for (const script of [node.module, node.instance]) if (script) this.learn(script.content);
		if (node.type === 'Program' && !parent) this.learn(node);

		if (
			stringOf(node) === 'svelte/register' &&
			/^(ImportDeclaration|ImportExpression|CallExpression)$/.test(parent?.type ?? '')
		)
			this.note('svelte-register', node);
		if (node.type === 'ExportSpecifier' && parent?.type === 'ExportNamedDeclaration')
			found({ specifier: stringOf(parent.source) ?? '', name: nameOf(node.local)! });
		const { type, argument, qualifier } = asTypeScript(node);
		if (type === 'TSImportType' && qualifier)
			found({ specifier: stringOf(argument) ?? '', name: dottedName(qualifier) ?? '' });
		if (this.names.size === 0) return;

		if (node.type === 'MemberExpression' && this.names.has(nameOf(node.object) ?? '') && keyOf(node))
			found(originOf(node, path));
		if (node.type === 'UseDirective' && this.names.has(node.name)) {
			this.used.add(findBinding(node.name, path)?.node);
			found(originOfTag(node.name, path));
		}
		const isReference =
			node.type === 'Identifier' &&
			this.names.has(node.name) &&
			!parent?.type.startsWith('Import') &&
			(isValueReference(node, path) ||
				/^TS(TypeReference|ExpressionWithTypeArguments)$/.test(parent?.type ?? ''));
		if (!isReference) return;
		this.used.add(findBinding(node.name, path)?.node);
		found(originOf(node, path));
	};

	private learn(program: Node & { type: 'Program' }): void {
		for (const statement of program.body) {
			if (
				statement.type !== 'ImportDeclaration' ||
				!/^svelte(\/legacy)?$/.test(String(statement.source.value))
			)
				continue;
			for (const specifier of statement.specifiers) {
				this.names.add(specifier.local.name);
				this.specifiers.set(specifier, {
					specifier: String(statement.source.value),
					name: nameImportedBy(specifier)
				});
			}
		}
	}

	noteUnused(): void {
		for (const [specifier, origin] of this.specifiers) {
			const kind = this.used.has(specifier) ? undefined : kindOfExport(origin);
			if (kind) this.note(kind, specifier, origin.name);
		}
	}
}
