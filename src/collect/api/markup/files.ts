import { kindOf } from '../../../base/file-kinds.ts';
import { closure, remember } from '../../../base/lists.ts';
import { importAt, nameImportedBy } from '../../../base/syntax/imports.ts';
import { tryParse } from '../../../base/syntax/parse.ts';
import { bare, keyOf, nameOf } from '../../../base/syntax/tree.ts';
import type { Node, Tree } from '../../../base/syntax/tree.ts';
import { Resolver, moduleOf } from '../../files/resolve.ts';
import type { Release } from '../release.ts';

/** Components' files by their dotted names, such as `Menu.Item`. A component itself has the empty name. */
type Components = [name: string, file: string][];

const under = (outer: string, components: Components): Components =>
	components.map(([name, file]) => [name ? `${outer}.${name}` : outer, file]);

const within = (outer: string, components: Components): Components =>
	components.flatMap(([name, file]): Components =>
		`${name}.`.startsWith(`${outer}.`) ? [[name.slice(outer.length + 1), file]] : []
	);

/** A release's files and how they lead to each other. No component is parsed to find that out. */
export class ReleaseFiles {
	readonly release: Release;
	/** The files that were needed and could not be parsed. */
	readonly unreadable = new Set<string>();
	private readonly resolver: Resolver;
	private readonly trees = new Map<string, Tree | undefined>();
	private readonly imports = new Map<string, string[]>();
	private readonly exported = new Map<string, Components>();

	constructor(release: Release) {
		const { manifest, packed } = release;
		this.release = release;
		this.resolver = new Resolver({ manifest, packed: new Set(packed), outputs: [], exists: () => false });
	}

	textOf(file: string): string {
		return this.release.texts[file] ?? '';
	}

	treeOf(file: string): Tree | undefined {
		if (!kindOf(file)) return undefined;
		const tree = remember(this.trees, file, () => tryParse(file, this.textOf(file)));
		if (!tree) this.unreadable.add(file);
		return tree;
	}

	/** The files and all that they may import, nearest first. An import in a comment only adds a place to look. */
	reachedFrom(start: string[], follows: (file: string) => boolean = () => true): Set<string> {
		const importsOf = (file: string): string[] =>
			[...this.textOf(file).matchAll(/(?:\bfrom|\bimport|@use|@forward)\s*(?:url)?\(?\s*['"]([^'"\n]+)/g)]
				.flatMap(([, specifier]) => this.resolve(file, specifier!) ?? [])
				.filter((target) => kindOf(target) !== 'declaration');
		return closure(start, (file) => remember(this.imports, file, () => importsOf(file)).filter(follows));
	}

	componentsExportedBy(file: string | undefined): Components {
		if (file === undefined) return [];
		if (kindOf(file) === 'component') return [['default', file]];
		if (!this.exported.has(file)) {
			// Set first, since modules may import each other.
			this.exported.set(file, []);
			const tree = this.treeOf(file);
			if (tree?.type === 'Program') this.exported.set(file, this.readExports(file, tree.body));
		}
		return this.exported.get(file)!;
	}

	private resolve(file: string, specifier: string): string | undefined {
		return moduleOf({ specifier, resolution: this.resolver.resolve(file, { specifier, kind: 'static' }) });
	}

	private readExports(file: string, statements: Node[]): Components {
		const locals = new Map<string, Components>();
		const heldBy = (wrapped: Node): Components => {
			const node = bare(wrapped);
			if (node.type === 'Identifier') return locals.get(node.name) ?? [];
			// As in `Object.assign(Root, { Item })`.
			if (node.type === 'CallExpression')
				return keyOf(node.callee) === 'assign' ? node.arguments.flatMap(heldBy) : [];
			if (node.type !== 'ObjectExpression') return [];
			return node.properties.flatMap((each) =>
				each.type === 'Property' ? under(keyOf(each) ?? '', heldBy(each.value)) : heldBy(each.argument)
			);
		};
		const importedBy = (statement: Node): Components | undefined => {
			const found = importAt(statement, []);
			return found && this.componentsExportedBy(this.resolve(file, found.specifier));
		};
		const declared = statements.flatMap((statement): Components => {
			if (statement.type === 'ImportDeclaration')
				for (const specifier of statement.specifiers) {
					const [name, all] = [nameImportedBy(specifier), importedBy(statement) ?? []];
					locals.set(specifier.local.name, name === '*' ? all : within(name, all));
				}
			const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
			if (declaration?.type !== 'VariableDeclaration') return [];
			return declaration.declarations.flatMap(({ id, init }) => {
				if (id.type !== 'Identifier' || !init) return [];
				locals.set(id.name, heldBy(init));
				return declaration === statement ? [] : under(id.name, heldBy(id));
			});
		});
		const listed = statements.flatMap((statement): Components => {
			if (statement.type === 'ExportDefaultDeclaration')
				return under('default', heldBy(statement.declaration as Node));
			if (statement.type === 'ExportAllDeclaration') {
				const all = importedBy(statement) ?? [];
				return statement.exported
					? under(nameOf(statement.exported)!, all)
					: all.filter(([name]) => !/^default(\.|$)/.test(name));
			}
			if (statement.type !== 'ExportNamedDeclaration') return [];
			const from = importedBy(statement);
			return statement.specifiers.flatMap(({ local, exported }) =>
				under(nameOf(exported)!, from ? within(nameOf(local)!, from) : heldBy(local))
			);
		});
		return [...declared, ...listed];
	}
}
