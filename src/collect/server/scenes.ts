// Whose error a scene's throw is: the package's, the example's own, or nobody's, since input was absent that we could not give.
import { unique } from '../../base/lists.ts';
import { relativePath } from '../../base/paths.ts';
import { isPage } from '../app/plan.ts';
import type { Analyser } from '../files/analyser.ts';
import type { RenderThrow, Shown, WrappedDefault } from './evidence.ts';
import type { Frames } from './frames.ts';
import { viteFailure } from './protocol.ts';
import type { AbsentInput, Scene, SceneOutcome, Thrown } from './protocol.ts';

export interface SceneContext {
	frames: Frames;
	analyser: Analyser;
	/** By an example's file, the path that the report gives it. */
	exampleNames: ReadonlyMap<string, string>;
}

export const shownBy = ({ file, isExample }: Scene, { frames, exampleNames }: SceneContext): Shown =>
	isExample ? { example: exampleNames.get(file)! } : { component: relativePath(frames.dir, file) };

/** A context is absent for the component that asked for it, and for what that renders. Other input is absent for the whole scene. */
function isBehind({ kind, stack }: AbsentInput, thrown: Thrown, frames: Frames): boolean {
	if (kind !== 'context') return true;
	const componentsIn = (text: string): string[] =>
		frames
			.of(text)
			.map(({ file }) => file)
			.filter((file) => file.endsWith('.svelte'));
	const [[asker], active] = [componentsIn(stack), componentsIn(thrown.stack)];
	return !asker || active.length === 0 || active.includes(asker);
}

export const lacksContext = ({ absent, thrown }: SceneOutcome, frames: Frames): boolean =>
	absent.some((each) => each.kind === 'context' && isBehind(each, thrown!, frames));

/** The throws that are the package's. */
export async function packageThrows(outcomes: SceneOutcome[], context: SceneContext): Promise<RenderThrow[]> {
	const { frames, analyser } = context;
	const candidates = outcomes.flatMap((outcome) => {
		const { scene, thrown, absent } = outcome;
		const frame = thrown && thrown.code !== viteFailure ? frames.blamed(thrown.stack) : undefined;
		if (!thrown || !frame) return [];
		const error = frames.classify(thrown);
		// No input defines a variable.
		const isCertain = error.kind === 'not-defined';
		// A page or a README's block is whole, so a provider in it that found no outer one did not need one.
		const isWhole =
			!scene.mayMisuse && (isPage(scene.file) || context.exampleNames.get(scene.file)?.endsWith('.md'));
		const needed = absent.filter(({ isSetLater }) => !(isWhole && isSetLater));
		const isExplained =
			frames.readsEnvironment(frame.file) || needed.some((each) => isBehind(each, thrown, frames));
		return isCertain || !isExplained ? { outcome, thrown, frame, error, isCertain } : [];
	});
	// A page's only props are its data, whose use is observed.
	const files = unique(
		candidates.filter(({ isCertain }) => !isCertain).map(({ outcome }) => outcome.scene.file)
	).filter((file) => !isPage(file));
	const needProps = new Set(
		files.length > 0 ? await analyser.ask('withUnsetProps', files, 'reading props') : []
	);

	const throws: RenderThrow[] = [];
	for (const { outcome, thrown, frame, error, isCertain } of candidates) {
		if (!isCertain && needProps.has(outcome.scene.file)) continue;
		const { inDependency } = frame;
		const place = await frames.placeOf(frame, isCertain && !inDependency ? error.name : undefined);
		// It says that the package was not set up, or not used as it wants.
		const mayMisuse = !outcome.scene.isExample || outcome.scene.mayMisuse === true;
		if (!isCertain && mayMisuse && isOnPurpose(thrown, place, frames)) continue;
		throws.push({
			...error,
			...shownBy(outcome.scene, context),
			...place,
			isDefault: outcome.isUpToProps === true || (await isInDefault(thrown, frames)),
			inDependency
		});
	}
	return throws;
}

/** Whether an author wrote the error, and not the engine or Svelte. Its stack then starts where it is made. */
const isOnPurpose = (
	{ name }: Thrown,
	{ file, offset }: { file: string; offset?: number },
	frames: Frames
): boolean =>
	!/^(Type|Reference|Range|Syntax)Error$|^Svelte error$/.test(name) ||
	(offset !== undefined && /^(throw\s+)?(new\s+)?\w*Error\(/.test(frames.textOf(file).slice(offset)));

async function isInDefault({ stack }: Thrown, frames: Frames): Promise<boolean> {
	for (const frame of frames.of(stack).filter(({ owner }) => owner === 'package')) {
		const { propDefaults } = frames.model.facts.get(frame.file)!;
		if (propDefaults.length === 0) continue;
		const { offset } = await frames.placeOf(frame);
		// Vite's maps have no place for the line that sets a component up. The built-in loader may have run out of compilations.
		if (
			offset === undefined
				? !frames.app
				: propDefaults.some(([start, end]) => start <= offset && offset < end)
		)
			return true;
	}
	return false;
}

/** The default import that a render could not call. `wrapped` are the dependencies whose default export is wrapped. */
export function wrappedDefaultIn(
	{ thrown }: SceneOutcome,
	wrapped: Set<string>,
	frames: Frames
): WrappedDefault | undefined {
	const frame = thrown && wrapped.size > 0 ? frames.blamed(thrown.stack) : undefined;
	if (!thrown || !frame || frame.inDependency) return undefined;
	const callee = /^TypeError: ([\w$]+)[\w$.]* is not a (?:function|constructor)/.exec(
		frames.classify(thrown).text
	)?.[1];
	const text = frames.textOf(frame.file);
	const { model, app } = frames;
	for (const { file, specifier, offset, names, resolution } of model.edgesFrom.get(frame.file) ?? []) {
		const imported = names.find(({ name }) => name === 'default');
		// Vite bundles a Svelte library for the server too, and so unwraps its default. The built-in loader does not.
		const isBundled =
			resolution.kind === 'package' && model.installed.get(resolution.name)?.peerDependencies?.svelte;
		if (!imported || !wrapped.has(specifier) || isBundled) continue;
		const local = /^(?:default\s+as\s+)?([\w$]+)/.exec(text.slice(imported.offset))![1]!;
		// Vite has renamed the variable.
		const isCalled = app
			? callee === 'default' && text.split('\n')[frame.line - 1]?.includes(local)
			: callee === local;
		if (isCalled) return { file, offset, specifier, local };
	}
	return undefined;
}
