// Settles the doubts that depend on other files: what callers give, and what children do with it.
import { kindOf } from '../base/file-kinds.ts';
import { groupBy, remember, unique } from '../base/lists.ts';
import { findComponent, followExport } from '../base/syntax/origins.ts';
import type { Origin } from '../base/syntax/origins.ts';
import { isPrivate } from '../project/manifest.ts';
import type { Examined } from './examined.ts';
import type { Packages, SourceGraph } from './graph.ts';
import type { Surroundings } from './worker/listeners.ts';
import type { Given, Target, Usage } from './worker/relations.ts';
import type { Condition } from './worker/safety/doubt.ts';
import { anyDepth } from './worker/values/changes.ts';

export type Caller = Usage & { file: string };

/** Each question is asked once, since components can render one another. */
const isNew = (seen: Set<string>, ...key: unknown[]): boolean => seen.size < seen.add(key.join('\0')).size;

export class Callers {
	readonly publicFiles: Set<string>;
	private readonly examined: Map<string, Examined>;
	private readonly graph: SourceGraph;
	private readonly packages: Packages;
	private readonly direct: Map<string | undefined, Caller[]>;
	private readonly dynamic: Map<string, Caller[]>;
	private readonly byPackage: Map<string, Examined[]>;
	private readonly byFile = new Map<string, Caller[]>();
	/** Components that are passed around as values. */
	private readonly loose: Set<string | undefined>;

	constructor(examined: Map<string, Examined>, graph: SourceGraph, packages: Packages) {
		this.examined = examined;
		this.graph = graph;
		this.packages = packages;
		this.publicFiles = graph.publicFiles();
		const callers = [...examined].flatMap(([file, { relations }]) =>
			(relations?.usages ?? []).map((usage): Caller => ({ ...usage, file }))
		);
		this.direct = groupBy(callers, ({ file, target }) => this.fileOf(file, target));
		this.dynamic = groupBy(
			callers.filter(({ target }) => target === 'dynamic'),
			({ file }) => packages.folderOf(file)
		);
		this.byPackage = new Map(
			[...groupBy(examined, ([file]) => packages.folderOf(file))].map(([folder, files]) => [
				folder,
				files.map(([, facts]) => facts)
			])
		);
		this.loose = new Set(
			[...examined].flatMap(([file, facts]) =>
				valuesImported(file, facts).map((origin) => findComponent(graph, file, origin))
			)
		);
	}

	/** The tags that render a component, or may. */
	of(file: string): Caller[] {
		return remember(this.byFile, file, () => {
			const isLoose =
				this.loose.has(file) || this.neighboursOf(file).some(({ relations }) => relations?.globs);
			return [
				...(this.direct.get(file) ?? []),
				...(isLoose ? (this.dynamic.get(this.packages.folderOf(file)) ?? []) : [])
			];
		});
	}

	holds(file: string, when: Condition): boolean {
		switch (when.is) {
			case 'changed-in-place':
				return (
					(when.orUnseen && this.publicFiles.has(file)) ||
					this.isChangedInPlace(file, when.prop, when.depth, when.ifCertain, new Set())
				);
			case 'reset':
				return this.isReset(file, when.prop, new Set());
			case 'bound-to-undefined':
				return (
					!this.areAllVisible(file) ||
					this.givenTo(file, when.prop).some(([, { bound, mayBeUndefined }]) => bound && mayBeUndefined)
				);
			case 'bound':
				return this.givenTo(file, when.prop).some(([, { bound }]) => bound);
			case 'given':
				return when.orUnseen
					? this.publicFiles.has(file) || this.givenTo(file, when.prop).length > 0
					: this.givenTo(file, when.prop).some(([, { name }]) => name === when.prop);
			case 'given-reader':
				return this.givenTo(file, when.prop).some(([, { readsState }]) => readsState);
			case 'call-does': {
				const effects = [...followExport(this.graph, file, when.origin)].flatMap(
					({ file: module = '', name }) =>
						Object.entries(this.examined.get(module)?.effects ?? {}).filter(([each]) => each === name)
				);
				return when.effects.includes(effects[0]?.[1] ?? 'unknown');
			}
			case 'given-content':
				return this.of(file).some(({ hasContent }) => hasContent);
			case 'given-let':
				return this.of(file).some(({ takesSlotProps }) => takesSlotProps);
			case 'slot-selected':
				return this.neighboursOf(file).some(({ relations }) =>
					relations?.selectsSlots.some((name) => name === when.name || name === '*')
				);
			case 'intercepted':
				return this.isIntercepted(file, when.event, when.around, new Set());
			case 'child-treats': {
				const child = this.childOf(file, when.target)?.relations;
				if (!child || child.usesRunes) return !when.treatments.includes('reacts');
				const treatments =
					when.prop === '*'
						? Object.values(child.treats).flat()
						: Object.hasOwn(child.treats, when.prop)
							? child.treats[when.prop]!
							: (child.treats['*'] ?? []);
				return treatments.some((treatment) => when.treatments.includes(treatment));
			}
			case 'snippet-clashes': {
				const child = this.childOf(file, when.target);
				// Any child takes `children` as its default slot, unless it has such a prop.
				if (!child?.relations) return when.name !== 'children';
				if (child.relations.usesRunes) return true;
				const { treats } = child.relations;
				// `$$props` and `$$restProps` leave out `children`, but no other snippet.
				return Object.hasOwn(treats, when.name) || (when.name !== 'children' && Object.hasOwn(treats, '*'));
			}
		}
	}

	/** The files that give the prop which a condition is about. */
	behind(file: string, when: Condition | undefined): string[] {
		const isOfCaller = when && 'prop' in when && when.is !== 'child-treats';
		return isOfCaller ? unique(this.givenTo(file, when.prop).map(([caller]) => caller)) : [];
	}

	private fileOf(file: string, target: Target): string | undefined {
		return target === 'self'
			? file
			: target === 'dynamic'
				? undefined
				: findComponent(this.graph, file, target);
	}

	private childOf(file: string, target: Target): Examined | undefined {
		return this.examined.get(this.fileOf(file, target) ?? '');
	}

	private neighboursOf(file: string): Examined[] {
		return this.byPackage.get(this.packages.folderOf(file))!;
	}

	private areAllVisible(file: string): boolean {
		const pkg = this.packages.of(file);
		const name = file.slice(file.lastIndexOf('/') + 1);
		// An import through an alias that could not be resolved may be of this file.
		const isAliased = [...this.direct.keys()].some(
			(other) => other?.endsWith(`/${name}`) && !this.examined.has(other)
		);
		return (
			pkg !== undefined &&
			isPrivate(pkg) &&
			!isAliased &&
			!this.neighboursOf(file).some(({ unreadable }) => unreadable)
		);
	}

	private givenTo(file: string, prop: string): [string, Given][] {
		return this.of(file).flatMap((caller) =>
			caller.given
				.filter(({ name }) => name === prop || name === '*')
				.map((given): [string, Given] => [caller.file, given])
		);
	}

	private isChangedInPlace(
		file: string,
		prop: string,
		depth: number,
		ifCertain: boolean,
		seen: Set<string>
	): boolean {
		return (
			isNew(seen, file, prop) &&
			this.givenTo(file, prop).some(
				([caller, { depthChanged, from }]) =>
					(depthChanged >= depth && !(ifCertain && depthChanged === anyDepth)) ||
					from.some((source) =>
						this.isChangedInPlace(
							caller,
							source.prop === '*' ? prop : source.prop,
							Math.max(0, depth + source.depth),
							ifCertain,
							seen
						)
					)
			)
		);
	}

	private isReset(file: string, prop: string, seen: Set<string>): boolean {
		return (
			isNew(seen, file, prop) &&
			this.givenTo(file, prop).some(
				([caller, { mayBeUndefined, changes, from }]) =>
					mayBeUndefined &&
					(changes ||
						from.some(
							(source) =>
								source.isWhole && this.isReset(caller, source.prop === '*' ? prop : source.prop, seen)
						))
			)
		);
	}

	private isIntercepted(file: string, event: string, around: Surroundings, seen: Set<string>): boolean {
		return (
			this.listensAround(file, event, around, seen) ||
			(isNew(seen, 'above', file) &&
				this.of(file).some((caller) => this.isIntercepted(caller.file, event, caller.around, seen)))
		);
	}

	private listensAround(
		file: string,
		event: string,
		{ events, wrappers }: Surroundings,
		seen: Set<string>
	): boolean {
		return (
			events.includes(event) ||
			events.includes('*') ||
			wrappers.some((origin) => {
				const wrapper = this.fileOf(file, origin) ?? '';
				return (
					isNew(seen, 'within', wrapper) &&
					this.examined
						.get(wrapper)
						?.relations?.aroundSlots.some((around) => this.listensAround(wrapper, event, around, seen))
				);
			})
		);
	}
}

function valuesImported(file: string, { imports, relations }: Examined): Origin[] {
	return [
		...(relations?.loose ?? []),
		...imports.flatMap(({ specifier, kind, names }) => {
			if (kind === 'dynamic') return { specifier, name: 'default' };
			return kindOf(file) === 'component'
				? []
				: names.filter(({ exportedAs }) => !exportedAs).map(({ name }) => ({ specifier, name }));
		})
	];
}
