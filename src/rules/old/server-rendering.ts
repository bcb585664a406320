import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { closure, groupBy, uniqueBy } from '../../base/lists.ts';
import { fileOfResolution } from '../../collect/files/resolve.ts';
import type { RenderThrow } from '../../collect/server/evidence.ts';
import { usesThroughHelpers } from './reached-uses.ts';
import type { PlacedUse } from './reached-uses.ts';
import type { FaultId, Model, Problem } from './rule.ts';

/** A use, with a component that reaches it. */
interface Fault extends Pick<PlacedUse, 'name' | 'file' | 'phase' | 'needs'> {
	offset?: number;
	component: string;
	isDefault?: boolean;
	inDependency?: boolean;
	/** Its parent, a map say, may hold the component back until the browser is there. */
	needsParent: boolean;
}

const doubtOf = ({ needsParent, needs, isDefault }: Fault): number =>
	needsParent ? 3 : needs ? 2 : Number(isDefault ?? false);
const byDoubt = (a: Fault, b: Fault): number => doubtOf(a) - doubtOf(b);

const readsContext = ({ facts }: Model, component: string): boolean =>
	facts.get(component)!.constructs.some(({ kind }) => kind === 'reads-context');

/** What reading finds, and what only a render did. `guarded` are the uses that are reported for their guard. */
export function renderTimeGlobals(model: Model, offered: Set<string>, guarded: PlacedUse[]): Problem[] {
	const read = faultsByReading(model, offered);
	// Reading has the better position, and knows more of what stands in the way.
	const known = groupBy([...read, ...guarded], ({ file }) => file);
	const certain = new Set(read.filter((fault) => doubtOf(fault) === 0).map(({ file }) => file));
	const isKnown = ({ file, name }: RenderThrow): boolean =>
		certain.has(file) || (known.get(file) ?? []).some((use) => use.name === name);
	const run = (model.server?.renderThrows ?? [])
		.filter((thrown) => thrown.inDependency || !isKnown(thrown))
		.map((thrown): Fault => ({
			...thrown,
			phase: 'setup',
			needsParent: readsContext(model, thrown.component)
		}));
	// A helper that many components call is one fault.
	return uniqueBy([...read, ...run].sort(byDoubt), ({ file, offset }) => `${offset} ${file}`).map(describe);
}

function faultsByReading(model: Model, offered: Set<string>): Fault[] {
	const usesOf = usesThroughHelpers(model, ({ browserGlobals }) => browserGlobals);
	// The props of an inner component are the package's own choice.
	const takesAnyProps = (component: string): boolean =>
		offered.has(component) && !readsContext(model, component);
	const always = renderedComponents(model, offered);
	const forProps = [...offered]
		.filter(takesAnyProps)
		.flatMap((file) => renderedBy(model, file, 'renders-for-props'));
	return [...renderedComponents(model, [...always, ...forProps])].flatMap((component) => {
		const needsParent = readsContext(model, component);
		const all = usesOf(component)
			.filter(({ needs }) => !needs || (needs === 'props' && takesAnyProps(component)))
			.map((use) => ({
				...use,
				component,
				needsParent,
				needs: always.has(component) ? use.needs : ('props' as const)
			}))
			.filter(({ isDefault }) => always.has(component) || !isDefault)
			.sort(byDoubt);
		return uniqueBy(
			all.filter(({ phase }) => phase !== 'import'),
			({ file, phase }) => `${phase} ${file}`
		);
	});
}

function gradeOf({ needsParent, isDefault, needs, phase }: Fault): [FaultId, string] {
	if (needsParent)
		return ['ssr-browser-global:context', ', unless its parent renders it in the browser only'];
	if (isDefault) return ['ssr-browser-global:default', ', unless the prop is given'];
	if (needs) return ['ssr-browser-global:branch', ' when its props lead here'];
	return [phase === 'setup' ? 'ssr-browser-global' : 'ssr-browser-global:destroy', ''];
}

function describe(found: Fault): Problem {
	const { name, file, offset, phase, component, needs, inDependency } = found;
	const subject = file === component ? 'the component' : path.posix.basename(component);
	const when =
		phase === 'setup'
			? `while ${subject} is set up`
			: `in the \`onDestroy\` of ${subject}, which runs on the server too`;
	const [fault, unless] = gradeOf(found);
	const use = inDependency ? `This leads into a dependency that uses \`${name}\`` : `\`${name}\` is used`;
	return {
		fault,
		message: `${use} ${when}, so rendering it on a server throws${unless}.`,
		fix:
			phase === 'destroy'
				? 'Return the clean-up from `onMount` or an effect instead.'
				: needs
					? 'Add `BROWSER` from `esm-env` to the condition, or move it into `onMount` or an effect.'
					: 'Move it into `onMount`, an effect or a handler, or guard it with `BROWSER` from `esm-env`.',
		at: { file, offset }
	};
}

const componentsIn = (files: (string | undefined)[]): string[] =>
	files.filter((file) => file !== undefined).filter((file) => kindOf(file) === 'component');

/** The components that are entries, or are exported. */
export function offeredComponents(
	{ edgesFrom }: Model,
	entries: string[],
	running: Set<string>
): Set<string> {
	const offered = [...running].flatMap((file) =>
		(edgesFrom.get(file) ?? []).filter(({ names }) => names.some(({ exportedAs }) => exportedAs))
	);
	return new Set(
		componentsIn([...entries, ...offered.map(({ resolution }) => fileOfResolution(resolution))])
	);
}

/** A component that is only mounted by a script, or only shown under a condition, may never meet a server. */
export const renderedComponents = (model: Model, offered: Iterable<string>): Set<string> =>
	closure(offered, (file) => renderedBy(model, file, 'renders'));

function renderedBy(
	{ facts, edgesFrom }: Model,
	file: string,
	how: 'renders' | 'renders-for-props'
): string[] {
	const specifiers = facts
		.get(file)!
		.constructs.filter(({ kind }) => kind === how)
		.map(({ detail }) => detail);
	return componentsIn(
		(edgesFrom.get(file) ?? [])
			.filter(({ specifier }) => specifiers.includes(specifier))
			.map(({ resolution }) => fileOfResolution(resolution))
	);
}
