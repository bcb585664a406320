import path from 'node:path';
import { isStylesheet, kindOf } from '../../base/file-kinds.ts';
import { unique } from '../../base/lists.ts';
import { isFile } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import { editableFiles } from '../collector.ts';
import type { PackedPackage } from '../collector.ts';
import { ignoreKeyword } from './evidence.ts';
import type { IgnoreComment } from './evidence.ts';

export interface CommentedSource {
	/** Absolute. */
	source: string;
	comments: IgnoreComment[];
	/** A built file only has copies of comments, and a tarball cannot be edited. */
	isEditable: boolean;
}

const mayHaveComments = (file: string): boolean => kindOf(file) !== undefined || isStylesheet(file);
const keyword = new RegExp(ignoreKeyword, 'i');

/** Reads the sources of the packed files, since a build may strip or move a comment, and the `others`, which are absolute. */
export async function collectIgnoreComments(
	pkg: PackedPackage,
	others: string[]
): Promise<CommentedSource[]> {
	const { packed, publication, layout, analyser } = pkg;
	const sources = unique([
		...packed.filter(mayHaveComments).map((file) => layout.sourceOf(path.join(publication.dir, file))),
		...others.filter(mayHaveComments)
	]).filter((file) => isFile(file) && keyword.test(readText(file)));
	if (sources.length === 0) return [];
	const found = await analyser.ask('ignoreCommentsOf', sources, 'reading the comments');
	const editable = new Set(await editableFiles(pkg, sources));
	return sources.map((source, index) => ({
		source,
		comments: found[index]!,
		isEditable: editable.has(source)
	}));
}
