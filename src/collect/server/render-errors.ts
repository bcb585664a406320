// Tells the renders that fail on every server from those that only lacked a prop or a parent.
import path from 'node:path';
import { relativePath } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import { listSome, plural } from '../../base/words.ts';
import type { Skip } from '../collector.ts';
import type { RenderThrow, ServerImport, WrappedDefault } from './evidence.ts';
import { framesOf, ownFrames, placeOf } from './frames.ts';
import type { Frame, Package } from './frames.ts';
import type { RenderOutcome } from './protocol.ts';

/** Each place costs a compilation. Past this many, a finding names the file alone. */
const mostPlaces = 100;

type Locate = (frame: Frame) => ReturnType<typeof placeOf>;

export async function interpretRenders(
	outcomes: RenderOutcome[],
	pkg: Package
): Promise<Pick<ServerImport, 'renderThrows' | 'wrappedDefaults'> & { skipped: Skip[] }> {
	const places = new Map<string, ReturnType<Locate>>();
	const locate: Locate = (frame) => {
		const key = JSON.stringify(frame);
		if (!places.has(key) && places.size < mostPlaces) places.set(key, placeOf(frame, pkg));
		return places.get(key) ?? Promise.resolve({ file: frame.file });
	};

	const renderThrows: RenderThrow[] = [];
	const wrappedDefaults: WrappedDefault[] = [];
	const unrendered: string[] = [];
	for (const outcome of outcomes.filter(({ rendered }) => !rendered)) {
		const wrapped = wrappedDefaultIn(outcome, pkg);
		if (wrapped) wrappedDefaults.push(wrapped);
		else if (outcome.global) renderThrows.push(await missingGlobal(outcome, outcome.global, pkg, locate));
		else unrendered.push(path.basename(outcome.component));
	}
	const skip = {
		check: `the server render of ${unrendered.length} of ${plural(outcomes.length, 'component')}`,
		reason: `not rendered without props or context: ${listSome(unrendered)}`
	};
	return { renderThrows, wrappedDefaults, skipped: unrendered.length > 0 ? [skip] : [] };
}

async function missingGlobal(
	{ component: absolute, stack = '', isUpToProps = false }: RenderOutcome,
	name: string,
	pkg: Package,
	locate: Locate
): Promise<RenderThrow> {
	const component = relativePath(pkg.dir, absolute);
	const frames = ownFrames(stack, pkg);
	let isDefault = isUpToProps;
	for (const frame of frames) {
		const { propDefaults } = pkg.model.facts.get(frame.file)!;
		if (isDefault || propDefaults.length === 0) continue;
		const { offset } = await locate(frame);
		isDefault = offset === undefined || propDefaults.some(([start, end]) => start <= offset && offset < end);
	}
	return {
		...(frames[0] ? await locate(frames[0]) : { file: component }),
		name,
		component,
		isDefault,
		inDependency: framesOf(stack, pkg.dir)[0]?.file !== frames[0]?.file
	};
}

/** The import that gave the file which threw the name that it could not call. */
function wrappedDefaultIn(
	{ wrapped, stack = '' }: RenderOutcome,
	{ model, dir }: Package
): WrappedDefault | undefined {
	const file = framesOf(stack, dir)[0]?.file;
	if (!wrapped || file === undefined) return undefined;
	const { local, specifiers } = wrapped;
	const localAt = (offset: number): string | undefined =>
		/^(?:default\s+as\s+)?([\w$]+)/.exec(readText(path.join(dir, file)).slice(offset))?.[1];
	const edge = model.edgesFrom
		.get(file)
		?.find(
			({ specifier, names }) =>
				specifiers.includes(specifier) &&
				names.some(({ name, offset }) => name === 'default' && localAt(offset) === local)
		);
	// Vite bundles a Svelte library for the server too, and so unwraps its default.
	const isBundled =
		edge?.resolution.kind === 'package' &&
		model.installed.get(edge.resolution.name)?.peerDependencies?.svelte;
	if (!edge || isBundled) return undefined;
	return { file, offset: edge.offset, specifier: edge.specifier, local };
}
