import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import type { JsonDocument, JsonPath } from '../../base/json.ts';
import { remember } from '../../base/lists.ts';
import { isFile, relativePath } from '../../base/paths.ts';
import { Lines, readText } from '../../base/text.ts';
import type { Position } from '../../base/text.ts';
import { align, alignDeclaration } from '../files/worker/align.ts';
import type { PackedLocation, Step } from './difference.ts';
import type { ApiChange } from './evidence.ts';
import type { Release } from './release.ts';

/** Where the current release is edited. */
export interface ReleaseHome {
	/** What its `sources` are relative to. */
	root: string;
	/** Its package.json. */
	document: JsonDocument;
}

type Location = Pick<ApiChange, 'file' | 'line' | 'column'>;

export function inManifest({ root, document }: ReleaseHome, key: JsonPath): Location {
	const point = document.locate(key);
	return { file: relativePath(root, document.file), line: point?.line, column: point?.column };
}

/** Finds the source of the last step that has one. What was removed is shown in the file where it was, if that is still there. */
export function locator(current: Release, home: ReleaseHome): (steps: Step[]) => Location | undefined {
	const traced = new Map<string, (offset: number) => Position | undefined>();
	const positionOf = ({ file, offset }: PackedLocation): Position | undefined => {
		const trace = remember(traced, file, () => {
			const [shipped, source] = [current.texts[file]!, current.sources[file]!];
			const sourceFile = path.join(home.root, source);
			// The base's release may name a source that has since been moved.
			if (source !== file && !isFile(sourceFile)) return () => undefined;
			const lines = new Lines(source === file ? shipped : readText(sourceFile));
			const isGenerated = kindOf(file) === 'declaration' && kindOf(source) !== 'declaration';
			const mapping = (isGenerated ? alignDeclaration : align)(shipped, lines.text);
			return (at) => {
				const inSource = mapping(at);
				return inSource === undefined ? undefined : lines.positionAt(inSource);
			};
		});
		return offset === undefined ? undefined : trace(offset);
	};

	return (steps) => {
		const candidates = steps
			.toReversed()
			.flatMap(({ was, is }): PackedLocation[] => (is ? [is] : was ? [{ file: was.file }] : []));
		const [nearest, ...outer] = candidates.filter(({ file }) => Object.hasOwn(current.sources, file));
		if (!nearest) return undefined;
		// A removed member has no line, but its parent may.
		const position = [nearest, ...outer.filter(({ file }) => file === nearest.file)]
			.map(positionOf)
			.find(Boolean);
		return { file: current.sources[nearest.file]!, ...position };
	};
}
