import { kindOf } from '../base/file-kinds.ts';
import { unique, uniqueBy } from '../base/lists.ts';
import type { ClassApiUse } from '../base/syntax/class-api.ts';
import { findComponent } from '../base/syntax/origins.ts';
import { listSome } from '../base/words.ts';
import { CallerIndex } from './callers.ts';
import type { Caller } from './callers.ts';
import { constructs } from './constructs.ts';
import type { ConstructKind, Use } from './constructs.ts';
import type { Examined } from './examined.ts';
import type { SourceGraph } from './graph.ts';
import type { Concern, FileStatus, MigrationFile } from './report.ts';
import type { Condition } from './worker/safety/conversion.ts';

const classKinds: Record<ClassApiUse['kind'], ConstructKind> = {
	new: 'component-new',
	hydrate: 'component-hydrate',
	$set: 'component-set',
	$on: 'component-on',
	$destroy: 'component-destroy',
	prop: 'component-prop',
	render: 'component-render'
};

/** These have no drop-in replacement, so the code around them must be rewritten. */
const hardKinds: ConstructKind[] = ['component-set', 'component-prop', 'svelte-register'];

/** A file's own uses, and those of the imperative API on what the graph shows to be components. */
export function allUses(file: string, { uses, classApi }: Examined, graph: SourceGraph): Use[] {
	const imperative = classApi
		.filter(({ origin }) => findComponent(graph, file, origin))
		.map(({ kind, line, column, text }) => ({ kind: classKinds[kind], line, column, detail: text }));
	return [...uses, ...imperative].sort((a, b) => a.line - b.line || a.column - b.column);
}

/** The risks that are fixed by changing a caller. */
const fixedInCallers: Condition['is'][] = ['bound-to-undefined', 'bound', 'passed-let'];

/** The status of every component, and of each script that has legacy syntax. */
export function assess(examined: Map<string, Examined>, graph: SourceGraph): MigrationFile[] {
	const index = new CallerIndex(examined, graph);

	return [...examined].flatMap(([file, facts]): MigrationFile | [] => {
		const uses = allUses(file, facts, graph);
		if (kindOf(file) !== 'component' && uses.length === 0 && !facts.unreadable) return [];
		const callers = index.of(file);
		const risks = (facts.dryRun?.risks ?? []).filter(({ when }) => !when || index.isMet(file, when));
		const changes = uses.length > 0 ? apiChanges(facts, callers) : [];
		const changesApi =
			changes.length > 0 || risks.some(({ when }) => when && fixedInCallers.includes(when.is));
		const dependsOnChange = ({ file: caller, coupled, passed }: Caller): boolean =>
			caller !== file &&
			(coupled || passed.some(({ name, bound }) => bound && facts.dryRun?.bindable[name] !== false));
		const behaviour = uniqueBy(risks, ({ line, text }) => `${line} ${text}`)
			.sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
			.map(({ line, text, when }) => {
				const passedBy = index.passing(file, when);
				return { line, text: passedBy.length > 0 ? `${text}. See ${listSome(passedBy)}` : text };
			});
		return {
			file,
			package: graph.packages.of(file)?.manifest.name ?? graph.packages.folderOf(file),
			...verdictOf(facts, uses, [...changes, ...behaviour]),
			legacy: uses.map((use) => {
				const { replacement, docs } = constructs[use.kind];
				return { ...use, replacement, docs };
			}),
			remaining: unique((facts.dryRun?.remaining ?? []).map(({ kind }) => kind)),
			public: index.publicFiles.has(file),
			changesApi,
			movesWith: changesApi ? unique(callers.filter(dependsOnChange).map((caller) => caller.file)) : []
		};
	});
}

const quoted = (names: string[], most?: number): string =>
	listSome(
		names.map((name) => `\`${name}\``),
		most
	);

/** The changes to a component's API that would break its callers. */
function apiChanges({ dryRun, uses }: Examined, callers: Caller[]): Concern[] {
	const isProp = ({ kind, detail }: Use, names: string[]): boolean =>
		kind === 'export-let' && names.includes(detail);
	const verified = dryRun?.code !== undefined && dryRun.failures.length === 0;
	const bound = callers.flatMap(({ passed }) => passed.filter((prop) => prop.bound).map(({ name }) => name));
	const unbindable = unique(bound).filter(
		(name) => verified && uses.some((use) => isProp(use, [name])) && !Object.hasOwn(dryRun.bindable, name)
	);
	const slots = uses.filter(({ kind }) => kind === 'slot');
	const slotNameOf = ({ detail }: Use): string => detail.replace(/, with (props|fallback)/g, '');
	const named = slots.filter((slot) => slotNameOf(slot) !== 'default');
	const changes: [Use | undefined, string][] = [
		[
			named[0],
			`Its named slots become snippets, which callers cannot fill with \`slot="..."\`: ${quoted(unique(named.map(slotNameOf)))}`
		],
		[
			slots.find(({ detail }) => detail.includes('with props')),
			'Its slot props become snippet parameters, which callers cannot read with `let:`'
		],
		[
			uses.find(
				({ kind, detail }) => /^event-(forwarding|dispatcher)$/.test(kind) || detail === 'createBubbler'
			),
			'Its events must become callback props, which callers cannot listen to with `on:`'
		],
		[
			uses.find((use) => isProp(use, unbindable)),
			`Callers bind props that the converted code does not make bindable: ${quoted(unbindable)}. Declare them with \`$bindable()\``
		],
		[
			uses.find(({ kind, detail }) => kind === 'component-option' && detail === 'accessors'),
			'Callers can no longer set its props through accessors'
		]
	];
	return changes.flatMap(([use, text]) => (use ? { line: use.line, text } : []));
}

type Verdict = Pick<MigrationFile, 'status' | 'reasons' | 'concerns'>;

function verdict(status: FileStatus, found: Concern[]): Verdict {
	const concerns = found.map(({ line, text }) => ({ line, text: text.replace(/\.?$/, '.') }));
	return { status, reasons: concerns.map(({ text }) => text), concerns };
}

/** The use in the original that a leftover in the converted code comes from. */
function causeOf(left: Use, uses: Use[]): Use | undefined {
	if (left.kind !== 'legacy-shim')
		return (
			uses.find(({ kind, detail }) => kind === left.kind && detail === left.detail) ??
			uses.find(({ kind }) => kind === left.kind)
		);
	const cause: ConstructKind =
		({ run: 'reactive-statement', createBubbler: 'event-forwarding', handlers: 'event-directive' } as const)[
			left.detail
		] ?? 'event-modifiers';
	const candidates = uses.filter(({ kind }) => kind === cause || kind === 'legacy-shim');
	return candidates.find(({ detail }) => !detail) ?? candidates[0];
}

function nameOfUse({ kind, detail }: Use): string {
	return kind === 'legacy-shim' ? `${detail} from svelte/legacy` : constructs[kind].name;
}

/** One concern for all of `uses`, or none if there are none. */
const concernAbout = (uses: Use[], line: number | undefined, lead: string): Concern[] =>
	uses.length > 0 ? [{ line, text: `${lead} ${quoted(unique(uses.map(nameOfUse)), 6)}` }] : [];

function verdictOf({ unreadable, dryRun, uses: own }: Examined, uses: Use[], changes: Concern[]): Verdict {
	if (unreadable) return verdict('manual', [unreadable]);
	if (uses.length === 0) return verdict('done', [{ text: 'It has no legacy syntax' }]);

	const tasks = own
		.filter(({ kind }) => kind === 'task-comment')
		.map(({ line, detail }) => ({ line, text: `It has an open \`@migration-task\`: ${detail}` }));
	const hard = uses.filter(({ kind }) => hardKinds.includes(kind));
	const failures = [
		...tasks,
		...(dryRun?.failures ?? []),
		...concernAbout(hard, hard[0]?.line, 'There is no direct replacement for')
	];
	if (failures.length > 0) return verdict('manual', [...failures, ...changes]);

	// Svelte's migration converts no scripts, and does not touch the imperative API in components.
	const left = dryRun ? [...dryRun.remaining, ...uses.filter((use) => !own.includes(use))] : uses;
	const line = left[0] && causeOf(left[0], uses)?.line;
	const concerns = [...concernAbout(left, line, "After Svelte's migration it still uses"), ...changes];
	if (concerns.length > 0) return verdict('review', concerns);
	const text = 'It converts and compiles in runes mode, and every change is known to be safe';
	return verdict('automatic', [{ text }]);
}
