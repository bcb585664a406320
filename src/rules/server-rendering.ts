import path from 'node:path';
import { kindOf } from '../core/file-kinds.ts';
import { closure, uniqueBy } from '../core/lists.ts';
import { graphOf } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import { fileOfResolution } from '../model/resolve.ts';
import type { GlobalUse } from '../syntax/browser-globals.ts';
import type { When } from '../syntax/moments.ts';
import { followExport } from '../syntax/origins.ts';
import type { FaultId } from './catalogue/index.ts';
import type { Problem } from './rule.ts';

type PlacedUse = GlobalUse & { file: string };

/** A use, with a component that reaches it. */
interface Fault extends PlacedUse {
	component: string;
	/** Its parent, a map say, may hold the component back until the browser is there. */
	needsParent: boolean;
}

const doubtOf = ({ needsParent, isDefault }: Fault): number => (needsParent ? 2 : Number(isDefault ?? false));

export function renderTimeGlobals(model: Model, entries: string[], running: Set<string>): Problem[] {
	const usesOf = usesThroughHelpers(model);
	const faults = [...renderedComponents(model, entries, running)].flatMap((component) => {
		const needsParent = model.facts.get(component)!.marks.some(({ kind }) => kind === 'reads-context');
		const all = usesOf(component)
			.map((use) => ({ ...use, component, needsParent }))
			.sort((a, b) => doubtOf(a) - doubtOf(b));
		return (['setup', 'destroy'] as const).flatMap(
			(moment) => all.find((use) => use.moment === moment) ?? []
		);
	});
	// A helper that many components call is one fault.
	return uniqueBy(
		faults.sort((a, b) => doubtOf(a) - doubtOf(b)),
		({ file, offset }) => `${offset} ${file}`
	).map(describe);
}

function describe({ name, file, offset, moment, component, needsParent, isDefault }: Fault): Problem {
	const subject = file === component ? 'the component' : path.posix.basename(component);
	const when =
		moment === 'setup'
			? `while ${subject} is set up`
			: `in the \`onDestroy\` of ${subject}, which runs on the server too`;
	const [fault, unless]: [FaultId, string] = needsParent
		? ['ssr-browser-global:context', ', unless its parent renders it in the browser only']
		: isDefault
			? ['ssr-browser-global:default', ', unless the prop is given']
			: [moment === 'setup' ? 'ssr-browser-global' : 'ssr-browser-global:destroy', ''];
	return {
		fault,
		message: `\`${name}\` is used ${when}, so rendering it on a server throws${unless}.`,
		fix:
			moment === 'setup'
				? 'Move it into `onMount`, an effect or a handler, or guard it with `BROWSER` from `esm-env`.'
				: 'Return the clean-up from `onMount` or an effect instead.',
		at: { file, offset }
	};
}

/** Gives the uses that a file's own code, or one of its exports, is certain to reach. */
function usesThroughHelpers(model: Model): (file: string, exported?: string) => PlacedUse[] {
	const graph = graphOf(model);
	const known = new Map<string, PlacedUse[]>();
	const usesOf = (file: string, exported?: string): PlacedUse[] => {
		const key = JSON.stringify([file, exported]);
		const facts = model.facts.get(file);
		if (!facts || known.has(key)) return known.get(key) ?? [];
		// This ends a cycle of calls.
		known.set(key, []);
		const applies = (when: When): boolean => when.exported === exported && when.moment !== 'import';
		const inHelpers = facts.helperCalls
			.filter(applies)
			.flatMap(({ origin, method, moment, isDefault }) =>
				[...followExport(graph, file, origin)]
					.flatMap((step) =>
						step.file ? usesOf(step.file, method ? `${step.name}.${method}` : step.name) : []
					)
					.map((use) => ({ ...use, isDefault, moment: moment === 'destroy' ? moment : use.moment }))
			);
		const own = facts.browserGlobals.filter(applies).map((use) => ({ ...use, file }));
		const uses = uniqueBy([...own, ...inHelpers], ({ moment, isDefault }) => `${moment} ${isDefault}`);
		known.set(key, uses);
		return uses;
	};
	return usesOf;
}

function renderedComponents(model: Model, entries: string[], running: Set<string>): Set<string> {
	const componentsIn = (files: (string | undefined)[]): string[] =>
		files.filter((file) => file !== undefined).filter((file) => kindOf(file) === 'component');
	const edgesOf = (file: string): Model['edges'] => model.edgesFrom.get(file) ?? [];
	// A component that is only mounted by a script, or only shown under a condition, may never meet a server.
	const offered = [...running].flatMap((file) =>
		edgesOf(file).filter(({ names }) => names.some(({ exportedAs }) => exportedAs))
	);
	return closure(
		componentsIn([...entries, ...offered.map(({ resolution }) => fileOfResolution(resolution))]),
		(file) => {
			const always = model.facts
				.get(file)!
				.marks.filter(({ kind }) => kind === 'renders')
				.map(({ detail }) => detail);
			return componentsIn(
				edgesOf(file)
					.filter(({ specifier }) => always.includes(specifier))
					.map(({ resolution }) => fileOfResolution(resolution))
			);
		}
	);
}
