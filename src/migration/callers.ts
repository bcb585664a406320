// Decides the risks that depend on other files: what callers pass, and what children do with it.
import { kindOf } from '../base/file-kinds.ts';
import { groupBy, remember, unique } from '../base/lists.ts';
import { findComponent, followExport } from '../base/syntax/origins.ts';
import type { Origin } from '../base/syntax/origins.ts';
import { isPrivate } from '../project/manifest.ts';
import type { Examined } from './examined.ts';
import type { SourceGraph } from './graph.ts';
import type { ExportFacts } from './worker/export-effects.ts';
import type { Ancestors } from './worker/listeners.ts';
import type { PassedProp, Relations, Target, Usage } from './worker/relations.ts';
import type { Condition, Mutation } from './worker/safety/conversion.ts';
import { anyDepth } from './worker/values/mutations.ts';

export type Caller = Usage & { file: string };

/** Guards against cycles, since components can render one another. */
const isNew = (seen: Set<string>, ...key: unknown[]): boolean => seen.size < seen.add(key.join('\0')).size;

/** The caller's own name for a prop that it forwards. */
const nameIn = (source: { prop: string }, prop: string): string => (source.prop === '*' ? prop : source.prop);

export class CallerIndex {
	readonly publicFiles: Set<string>;
	private readonly examined: Map<string, Examined>;
	private readonly graph: SourceGraph;
	private readonly direct: Map<string | undefined, Caller[]>;
	private readonly dynamic: Map<string, Caller[]>;
	private readonly byPackage: Map<string, string[]>;
	private readonly byFile = new Map<string, Caller[]>();
	/** Components that are passed around as values. */
	private readonly usedAsValues: Set<string | undefined>;

	constructor(examined: Map<string, Examined>, graph: SourceGraph) {
		this.examined = examined;
		this.graph = graph;
		this.publicFiles = graph.publicFiles();
		const callers = [...examined].flatMap(([file, { relations }]) =>
			(relations?.usages ?? []).map((usage): Caller => ({ ...usage, file }))
		);
		this.direct = groupBy(callers, ({ file, target }) => this.fileOf(file, target));
		this.dynamic = groupBy(
			callers.filter(({ target }) => target === 'dynamic'),
			({ file }) => graph.packages.folderOf(file)
		);
		this.byPackage = groupBy(examined.keys(), (file) => graph.packages.folderOf(file));
		this.usedAsValues = new Set(
			[...examined].flatMap(([file, facts]) =>
				valuesImported(file, facts).map((origin) => findComponent(graph, file, origin))
			)
		);
	}

	/** The tags that render a component, or may. */
	of(file: string): Caller[] {
		return remember(this.byFile, file, () => {
			const mayBeDynamic =
				this.usedAsValues.has(file) || this.filesOfPackage(file).some(({ relations }) => relations?.globs);
			return [
				...(this.direct.get(file) ?? []),
				...(mayBeDynamic ? (this.dynamic.get(this.graph.packages.folderOf(file)) ?? []) : [])
			];
		});
	}

	isMet(file: string, when: Condition): boolean {
		switch (when.is) {
			case 'mutated':
				return (when.orExternal && this.publicFiles.has(file)) || this.isMutated(file, when, new Set());
			case 'reset':
				return this.isReset(file, when.prop, new Set());
			case 'bound-to-undefined':
				return (
					!this.areAllVisible(file) ||
					this.passedTo(file, when.prop).some(
						([caller, passed]) => passed.bound && this.mayBeUndefined(caller, passed)
					)
				);
			case 'bound':
				return this.passedTo(file, when.prop).some(([, { bound }]) => bound);
			case 'passed':
				return when.orExternal
					? this.publicFiles.has(file) || this.passedTo(file, when.prop).length > 0
					: this.passedTo(file, when.prop).some(([, { name }]) => name === when.prop);
			case 'passed-stateful-code':
				return (
					this.isPassed(
						file,
						when.prop,
						(caller, passed) =>
							passed.hasStatefulCode || this.factsOf(caller, passed.origin).effect === 'writes-store'
					) ||
					(when.orExternal && this.isPassedFromOutside(file, when.prop))
				);
			case 'outlived':
				return this.isPassed(file, when.prop, (_, { outlivesChild }) => outlivesChild);
			case 'context-has-stateful-code': {
				const contexts = this.filesOfPackage(file)
					.flatMap(({ relations }) => relations?.contexts ?? [])
					.filter(({ key }) => key === when.key);
				return contexts.length === 0 || contexts.some(({ hasStatefulCode }) => hasStatefulCode);
			}
			case 'gets-context':
				return this.factsOf(file, when.origin).getsContext === true;
			case 'holds-objects':
				return !this.factsOf(file, when.origin).isPrimitiveStore;
			case 'call-returns':
				return when.results.includes(this.factsOf(file, when.origin).returns ?? 'unknown');
			case 'call-has-effect':
				return when.effects.includes(this.factsOf(file, when.origin).effect ?? 'unknown');
			case 'all':
				return when.of.every((each) => this.isMet(file, each));
			case 'passed-content':
				return this.of(file).some(({ hasContent }) => hasContent);
			case 'passed-let':
				return this.of(file).some(({ takesSlotProps }) => takesSlotProps);
			case 'slot-selected':
				return this.filesOfPackage(file).some(({ relations }) =>
					relations?.selectsSlots.some((name) => name === when.name || name === '*')
				);
			case 'intercepted':
				return this.isIntercepted(file, when.event, when.ancestors, new Set());
			case 'child-uses': {
				const child = this.childOf(file, when.target);
				if (!child || child.usesRunes) return !when.uses.includes('reacts');
				const own = Object.hasOwn(child.propUses, when.prop)
					? child.propUses[when.prop]
					: child.propUses['*'];
				const uses = when.prop === '*' ? Object.values(child.propUses).flat() : (own ?? []);
				return uses.some((use) => when.uses.includes(use));
			}
			case 'snippet-clashes': {
				const child = this.childOf(file, when.target);
				// Any child takes `children` as its default slot, unless it has such a prop.
				if (!child) return when.name !== 'children';
				if (child.usesRunes) return true;
				const { propUses } = child;
				// `$$props` and `$$restProps` leave out `children`, but no other snippet.
				return (
					Object.hasOwn(propUses, when.name) || (when.name !== 'children' && Object.hasOwn(propUses, '*'))
				);
			}
		}
	}

	/** The files that pass the prop that a condition is about. */
	passing(file: string, when: Condition | undefined): string[] {
		const isOfCaller = when && 'prop' in when && when.is !== 'child-uses';
		return isOfCaller ? unique(this.passedTo(file, when.prop).map(([caller]) => caller)) : [];
	}

	private factsOf(file: string, origin: Origin | undefined): ExportFacts {
		const found = (origin ? [...followExport(this.graph, file, origin)] : []).flatMap(
			({ file: module = '', name }) =>
				Object.entries(this.examined.get(module)?.exported ?? {}).filter(([each]) => each === name)
		);
		return found[0]?.[1] ?? {};
	}

	private mayBeUndefined(caller: string, { mayBeUndefined, origin }: PassedProp): boolean {
		return mayBeUndefined && !this.factsOf(caller, origin).isPrimitiveStore;
	}

	/** Whether a caller passes such a value, itself or through other components. */
	private isPassed(
		file: string,
		prop: string,
		matches: (caller: string, passed: PassedProp) => boolean,
		seen = new Set<string>()
	): boolean {
		return (
			isNew(seen, file, prop) &&
			this.passedTo(file, prop).some(
				([caller, passed]) =>
					matches(caller, passed) ||
					passed.from.some((source) => this.isPassed(caller, nameIn(source, prop), matches, seen))
			)
		);
	}

	private isPassedFromOutside(file: string, prop: string): boolean {
		return (
			this.publicFiles.has(file) ||
			this.isPassed(file, prop, (caller, { from }) => from.length > 0 && this.publicFiles.has(caller))
		);
	}

	private fileOf(file: string, target: Target): string | undefined {
		if (target === 'dynamic') return undefined;
		return target === 'self' ? file : findComponent(this.graph, file, target);
	}

	private childOf(file: string, target: Target): Relations | undefined {
		return this.examined.get(this.fileOf(file, target) ?? '')?.relations;
	}

	private filesOfPackage(file: string): Examined[] {
		return this.byPackage.get(this.graph.packages.folderOf(file))!.map((each) => this.examined.get(each)!);
	}

	private areAllVisible(file: string): boolean {
		const pkg = this.graph.packages.of(file);
		const name = file.slice(file.lastIndexOf('/') + 1);
		// An import through an alias that could not be resolved may be of this file.
		const isAliased = [...this.direct.keys()].some(
			(other) => other?.endsWith(`/${name}`) && !this.examined.has(other)
		);
		return (
			pkg !== undefined &&
			isPrivate(pkg) &&
			!isAliased &&
			!this.filesOfPackage(file).some(({ unreadable }) => unreadable)
		);
	}

	private passedTo(file: string, prop: string): [string, PassedProp][] {
		return this.of(file).flatMap((caller) =>
			caller.passed
				.filter(({ name }) => name === prop || name === '*')
				.map((passed): [string, PassedProp] => [caller.file, passed])
		);
	}

	private isMutated(file: string, mutation: Mutation, seen: Set<string>): boolean {
		const { prop, depth, ifCertain } = mutation;
		if (!isNew(seen, file, prop)) return false;
		return this.passedTo(file, prop).some(([caller, { mutationDepth, from }]) => {
			if (mutationDepth >= depth && !(ifCertain && mutationDepth === anyDepth)) return true;
			return from.some((source) => {
				const outer = { prop: nameIn(source, prop), depth: Math.max(0, depth + source.depth), ifCertain };
				return this.isMutated(caller, outer, seen);
			});
		});
	}

	private isReset(file: string, prop: string, seen: Set<string>): boolean {
		if (!isNew(seen, file, prop)) return false;
		return this.passedTo(file, prop).some(
			([caller, passed]) =>
				this.mayBeUndefined(caller, passed) &&
				(passed.changes ||
					passed.from.some(
						(source) => source.isForwarded && this.isReset(caller, nameIn(source, prop), seen)
					))
		);
	}

	private isIntercepted(file: string, event: string, ancestors: Ancestors, seen: Set<string>): boolean {
		return (
			this.ancestorListens(file, event, ancestors, seen) ||
			(isNew(seen, 'above', file) &&
				this.of(file).some((caller) => this.isIntercepted(caller.file, event, caller.ancestors, seen)))
		);
	}

	private ancestorListens(file: string, event: string, ancestors: Ancestors, seen: Set<string>): boolean {
		if (ancestors.events.includes(event) || ancestors.events.includes('*')) return true;
		return ancestors.wrappers.some((origin) => {
			const wrapper = this.fileOf(file, origin) ?? '';
			const slots = this.examined.get(wrapper)?.relations?.slotAncestors ?? [];
			return (
				isNew(seen, 'within', wrapper) &&
				slots.some((slot) => this.ancestorListens(wrapper, event, slot, seen))
			);
		});
	}
}

function valuesImported(file: string, { imports, relations }: Examined): Origin[] {
	return [
		...(relations?.importedValues ?? []),
		...imports.flatMap(({ specifier, kind, names }) => {
			if (kind === 'dynamic') return { specifier, name: 'default' };
			return kindOf(file) === 'component'
				? []
				: names.filter(({ exportedAs }) => !exportedAs).map(({ name }) => ({ specifier, name }));
		})
	];
}
