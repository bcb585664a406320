import { kindOf } from '../base/file-kinds.ts';
import { unique, uniqueBy } from '../base/lists.ts';
import type { ClassApiUse } from '../base/syntax/class-api.ts';
import { findComponent } from '../base/syntax/origins.ts';
import { listSome } from '../base/words.ts';
import { Callers } from './callers.ts';
import type { Caller } from './callers.ts';
import { constructs } from './constructs.ts';
import type { ConstructKind, Use } from './constructs.ts';
import type { Examined } from './examined.ts';
import type { Packages, SourceGraph } from './graph.ts';
import type { FileStatus, MigrationFile } from './report.ts';
import type { Condition } from './worker/safety/doubt.ts';

const classKinds: Record<ClassApiUse['kind'], ConstructKind> = {
	new: 'component-new',
	hydrate: 'component-hydrate',
	$set: 'component-set',
	$on: 'component-on',
	$destroy: 'component-destroy',
	prop: 'component-prop',
	render: 'component-render'
};

/** These have no drop-in replacement: the code around them must be rethought. */
const hardKinds: ConstructKind[] = ['component-set', 'component-prop', 'svelte-register'];

/** A file's own uses, and those of the imperative API on what the graph shows to be components. */
export function allUses(file: string, { uses, classApi }: Examined, graph: SourceGraph): Use[] {
	const imperative = classApi
		.filter(({ origin }) => findComponent(graph, file, origin))
		.map(({ kind, line, column, text }) => ({ kind: classKinds[kind], line, column, detail: text }));
	return [...uses, ...imperative].sort((a, b) => a.line - b.line || a.column - b.column);
}

type Concern = MigrationFile['concerns'][number];

/** The doubts that are settled by changing a caller. */
const ofCallers: Condition['is'][] = ['bound-to-undefined', 'bound', 'given-let'];

/** Every component, and each script that has something legacy. */
export function assess(
	examined: Map<string, Examined>,
	graph: SourceGraph,
	packages: Packages
): MigrationFile[] {
	const everyCaller = new Callers(examined, graph, packages);

	return [...examined].flatMap(([file, facts]): MigrationFile[] => {
		const uses = allUses(file, facts, graph);
		if (kindOf(file) !== 'component' && uses.length === 0 && !facts.unreadable) return [];
		const callers = everyCaller.of(file);
		const doubts = (facts.trial?.doubts ?? []).filter(({ when }) => !when || everyCaller.holds(file, when));
		const changes = uses.length > 0 ? apiChanges(facts, callers) : [];
		const changesApi = changes.length > 0 || doubts.some(({ when }) => when && ofCallers.includes(when.is));
		const dependsOnChange = ({ file: caller, coupled, given }: Caller): boolean =>
			caller !== file &&
			(coupled || given.some(({ name, bound }) => bound && facts.trial?.bindable[name] !== false));
		const behaviour = uniqueBy(doubts, ({ line, text }) => `${line} ${text}`)
			.sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
			.map(({ line, text, when }) => {
				const givers = everyCaller.behind(file, when);
				return { line, text: givers.length > 0 ? `${text}. See ${listSome(givers)}` : text };
			});
		return [
			{
				file,
				package: packages.of(file)?.manifest.name ?? packages.folderOf(file),
				...verdictOf(facts, uses, [...changes, ...behaviour]),
				legacy: uses.map((use) => ({
					...use,
					replacement: constructs[use.kind].replacement,
					docs: constructs[use.kind].docs
				})),
				remaining: unique((facts.trial?.remaining ?? []).map(({ kind }) => kind)),
				public: everyCaller.publicFiles.has(file),
				changesApi,
				movesWith: changesApi ? unique(callers.filter(dependsOnChange).map((caller) => caller.file)) : []
			}
		];
	});
}

const quoted = (names: string[]): string => listSome(names.map((name) => `\`${name}\``));

/** What callers rely on today, and would find changed. */
function apiChanges({ surface, trial, uses }: Examined, callers: Caller[]): Concern[] {
	const verified = trial?.code !== undefined && trial.failures.length === 0;
	const bound = callers.flatMap(({ given }) => given.filter((prop) => prop.bound).map(({ name }) => name));
	const unbindable = unique(bound).filter(
		(name) => verified && surface.props.includes(name) && !Object.hasOwn(trial.bindable, name)
	);
	const at = (isIt: (use: Use) => boolean, text: string): Concern => ({ line: uses.find(isIt)?.line, text });
	const isAccessors = ({ kind, detail }: Use): boolean =>
		kind === 'component-option' && detail === 'accessors';
	return [
		surface.namedSlots.length > 0 &&
			at(
				({ kind, detail }) => kind === 'slot' && !/^default\b/.test(detail),
				`Its named slots become snippets, which callers cannot fill with \`slot="..."\`: ${quoted(surface.namedSlots)}`
			),
		surface.slotProps &&
			at(
				({ kind, detail }) => kind === 'slot' && detail.includes('with props'),
				"Its slot props become a snippet's parameters, which callers cannot take with `let:`"
			),
		surface.events &&
			at(
				({ kind, detail }) => /^event-(forwarding|dispatcher)$/.test(kind) || detail === 'createBubbler',
				'Its events must become callback props, which callers cannot hear with `on:`'
			),
		unbindable.length > 0 &&
			at(
				({ kind, detail }) => kind === 'export-let' && unbindable.includes(detail),
				`Callers bind props that the result does not make bindable: ${quoted(unbindable)}. Declare them with \`$bindable()\``
			),
		uses.some(isAccessors) && at(isAccessors, 'Callers can no longer set its props through accessors')
	].filter((concern) => concern !== false);
}

type Verdict = Pick<MigrationFile, 'status' | 'reasons' | 'concerns'>;

function verdict(status: FileStatus, found: Concern[]): Verdict {
	const concerns = found.map(({ line, text }) => ({ line, text: text.replace(/\.?$/, '.') }));
	return { status, reasons: concerns.map(({ text }) => text), concerns };
}

/** The original use that gives rise to something that the migration leaves. */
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

function verdictOf(
	{ unreadable, unreadableLine, trial, uses: own }: Examined,
	uses: Use[],
	changes: Concern[]
): Verdict {
	if (unreadable) return verdict('manual', [{ line: unreadableLine, text: unreadable }]);
	if (uses.length === 0) return verdict('done', [{ text: 'It has nothing legacy' }]);

	const namesOf = (list: Use[]): string =>
		listSome(
			unique(
				list.map(
					({ kind, detail }) =>
						`\`${kind === 'legacy-shim' ? `${detail} from svelte/legacy` : constructs[kind].name}\``
				)
			),
			6
		);
	const tasks = own
		.filter(({ kind }) => kind === 'task-comment')
		.map(({ line, detail }) => ({ line, text: `It has an open task: ${detail}` }));
	const hard = uses.filter(({ kind }) => hardKinds.includes(kind));
	const failures = [
		...tasks,
		...(trial?.failures ?? []).map((text) => ({ line: trial?.failureLines?.[text], text })),
		...(hard.length
			? [{ line: hard[0]!.line, text: `There is no direct replacement for ${namesOf(hard)}` }]
			: [])
	];
	if (failures.length > 0) return verdict('manual', [...failures, ...changes]);

	// Svelte's migration reads no script, and does not touch the imperative API in components.
	const left = trial ? [...trial.remaining, ...uses.filter((use) => !own.includes(use))] : uses;
	const concerns = [
		...(left.length
			? [{ line: causeOf(left[0]!, uses)?.line, text: `Svelte's migration leaves ${namesOf(left)}` }]
			: []),
		...changes
	];
	return concerns.length > 0
		? verdict('review', concerns)
		: verdict('automatic', [
				{ text: 'It converts and compiles in runes mode, and every change is of a shape known to be safe' }
			]);
}
