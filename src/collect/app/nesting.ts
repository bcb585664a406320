// Reads what Svelte says of invalid HTML while it renders on a server.
import path from 'node:path';
import { Lines } from '../../base/text.ts';
import type { Frame } from '../server/frames.ts';
import type { SceneOutcome } from '../server/protocol.ts';
import { shownBy } from '../server/scenes.ts';
import type { SceneContext } from '../server/scenes.ts';
import type { InvalidNesting } from './evidence.ts';
import { scratchOf } from './reuse/protocol.ts';

interface Element {
	tag: string;
	frame: Frame;
}

export interface Nesting {
	outcome: SceneOutcome;
	parent: Element;
	child: Element;
	/** Whether the package put the one inside the other, and not an example. */
	isOwn: boolean;
}

export function nestingsIn(outcomes: SceneOutcome[], { frames }: SceneContext): Nesting[] {
	return outcomes.flatMap((outcome) =>
		outcome.warnings.flatMap(({ message, stack }): Nesting[] => {
			const elements = [...message.matchAll(/`<([\w-]+)>` \((.+?):(\d+):(\d+)\)/g)].map(
				([, tag, file, line, column]) => ({
					tag: tag!,
					frame: frames.at(path.resolve(scratchOf(frames.app!), file!), {
						line: Number(line),
						column: Number(column) + 1
					})
				})
			);
			// Svelte has named the two in either order.
			const [child, parent] = message.includes('cannot contain') ? elements.reverse() : elements;
			if (!child || !parent) return [];
			const callers = frames.of(stack);
			const between = callers.slice(
				0,
				callers.findIndex(({ file }, index) => index > 0 && file === parent.frame.file)
			);
			const isOwn =
				parent.frame.owner === 'package' &&
				child.frame.owner !== 'example' &&
				between.every(({ owner }) => owner !== 'example');
			return [{ outcome, parent, child, isOwn }];
		})
	);
}

export const describeNesting = (
	{ outcome, parent, child }: Nesting,
	context: SceneContext
): InvalidNesting => ({
	...shownBy(outcome.scene, context),
	file: parent.frame.file,
	offset: new Lines(context.frames.textOf(parent.frame.file)).offsetAt(parent.frame),
	parent: parent.tag,
	child: child.tag,
	childFile: path.basename(child.frame.file)
});

/** Whether a scene has both elements. Svelte reports each nesting only for the first scene that has it. */
export const mayHaveNesting = (outcome: SceneOutcome, nestings: Nesting[], dir: string): boolean =>
	nestings.some(
		({ outcome: first, parent, child }) =>
			first.scene.file === outcome.scene.file ||
			[parent, child].every(({ frame: { file, owner } }) =>
				owner === 'package'
					? outcome.ran.includes(path.join(dir, file))
					: owner === 'dependency' || outcome.scene.layouts.includes(file)
			)
	);
