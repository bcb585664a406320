import { kindOf } from '../core/file-kinds.ts';
import { groupBy, unique } from '../core/lists.ts';
import { listSome } from '../core/words.ts';
import type { ClassApiUse } from '../syntax/class-api.ts';
import { findComponent } from '../syntax/origins.ts';
import { constructs } from './constructs.ts';
import type { ConstructKind, Use } from './constructs.ts';
import type { Examined } from './examined.ts';
import type { Packages, SourceGraph } from './graph.ts';
import type { FileStatus, MigrationFile } from './report.ts';
import type { Usage } from './worker/inventory.ts';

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

type Caller = Usage & { file: string };

/** Every component, and each script that has something legacy. */
export function assess(
	examined: Map<string, Examined>,
	graph: SourceGraph,
	packages: Packages
): MigrationFile[] {
	const publicFiles = graph.publicFiles();
	const callersOf = groupBy(
		[...examined].flatMap(([file, { usages }]) => usages.map((usage): Caller => ({ ...usage, file }))),
		({ file, origin }) => findComponent(graph, file, origin)
	);

	return [...examined].flatMap(([file, facts]): MigrationFile[] => {
		const uses = allUses(file, facts, graph);
		if (kindOf(file) !== 'component' && uses.length === 0 && !facts.unreadable) return [];
		const callers = (callersOf.get(file) ?? []).filter((caller) => caller.file !== file);
		const changes = uses.length > 0 ? apiChanges(facts, callers) : [];
		const dependsOnChange = ({ coupled, binds }: Caller): boolean =>
			coupled ||
			binds.some((name) => facts.trial?.bindable[name] !== false && facts.surface.props.includes(name));
		return [
			{
				file,
				package: packages.of(file)?.manifest.name ?? packages.folderOf(file),
				...verdictOf(facts, uses, changes),
				legacy: uses.map((use) => ({
					...use,
					replacement: constructs[use.kind].replacement,
					docs: constructs[use.kind].docs
				})),
				remaining: unique((facts.trial?.remaining ?? []).map(({ kind }) => kind)),
				public: publicFiles.has(file),
				changesApi: changes.length > 0,
				movesWith:
					changes.length > 0 ? unique(callers.filter(dependsOnChange).map((caller) => caller.file)) : []
			}
		];
	});
}

const quoted = (names: string[]): string => listSome(names.map((name) => `\`${name}\``));

/** What callers rely on today, and would find changed. */
function apiChanges({ surface, trial, uses }: Examined, callers: Caller[]): string[] {
	// Props that are runes already stay as they are.
	const bindable = Object.entries(trial?.bindable ?? {}).filter(([name]) => surface.props.includes(name));
	const withFallback = bindable.filter(([, hasFallback]) => hasFallback).map(([name]) => name);
	const verified = trial?.code !== undefined && trial.failures.length === 0;
	const unbindable = unique(callers.flatMap(({ binds }) => binds)).filter(
		(name) => verified && surface.props.includes(name) && !Object.hasOwn(trial.bindable, name)
	);
	return [
		surface.namedSlots.length > 0 &&
			`Its named slots become snippets, which callers cannot fill with \`slot="..."\`: ${quoted(surface.namedSlots)}`,
		surface.slotProps &&
			"Its slot props become a snippet's parameters, which callers cannot take with `let:`",
		surface.events && 'Its events must become callback props, which callers cannot hear with `on:`',
		withFallback.length > 0 &&
			`A bindable prop with a fallback throws when a caller binds it to \`undefined\`: ${quoted(withFallback)}`,
		unbindable.length > 0 &&
			`Callers bind props that the result does not make bindable: ${quoted(unbindable)}`,
		uses.some(({ detail, kind }) => kind === 'component-option' && detail === 'accessors') &&
			'Callers can no longer set its props through accessors'
	].filter((reason) => reason !== false);
}

function verdictOf(
	{ unreadable, trial, uses: own }: Examined,
	uses: Use[],
	changes: string[]
): { status: FileStatus; reasons: string[] } {
	const verdict = (status: FileStatus, reasons: string[]): { status: FileStatus; reasons: string[] } => ({
		status,
		reasons: reasons.map((reason) => reason.replace(/\.?$/, '.'))
	});
	if (unreadable) return verdict('manual', [unreadable]);
	if (uses.length === 0) return verdict('done', ['It has nothing legacy']);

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
		.map(({ detail }) => `It has an open task: ${detail}`);
	const hard = uses.filter(({ kind }) => hardKinds.includes(kind));
	const failures = [
		...tasks,
		...(trial?.failures ?? []),
		...(hard.length ? [`There is no direct replacement for ${namesOf(hard)}`] : [])
	];
	if (failures.length > 0) return verdict('manual', [...failures, ...changes]);

	// Svelte's migration reads no script, and does not touch the imperative API in components.
	const left = trial ? [...trial.remaining, ...uses.filter((use) => !own.includes(use))] : uses;
	const concerns = [...(left.length ? [`Svelte's migration leaves ${namesOf(left)}`] : []), ...changes];
	return concerns.length > 0
		? verdict('review', concerns)
		: verdict('automatic', [
				'It converts, compiles in runes mode and keeps every name, and nothing legacy is left'
			]);
}
