import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { closure } from '../../base/lists.ts';
import { publicTargets } from '../../project/targets.ts';
import { isForTypes, rootFirst } from './entries.ts';
import type { Entry } from './entries.ts';
import { declarationOf, fileOfResolution } from './resolve.ts';
import type { Edge } from './resolve.ts';
import { looksLikeDevFile } from './unused-files.ts';
import type { Shipped } from './unused-files.ts';

/** The files that consumers load, each with the key of `exports` that leads there, preferably `.`. */
interface Reach {
	/** Those that a bundler or Node loads. */
	asCode: Map<string, string>;
	/** Those that only a type checker reads, or would if they had a declaration. */
	asTypes: Map<string, string>;
}

export function reachOf({ manifest, packed, edgesFrom }: Shipped, entries: Entry[]): Reach {
	const targetsOf = (file: string, wanted: (edge: Edge) => boolean): string[] =>
		(edgesFrom.get(file) ?? [])
			.filter(wanted)
			.flatMap(({ resolution }) => fileOfResolution(resolution) ?? []);
	const isCode = (file: string): boolean => kindOf(file) !== 'declaration';

	// With no entry point at all, consumers import files by path.
	const roots =
		publicTargets(manifest).length > 0
			? entries.map(({ file, subpath, target }) => ({
					file,
					subpath,
					runs: !isForTypes(target) && isCode(file)
				}))
			: [...packed]
					.filter((file) => !looksLikeDevFile(file))
					.map((file) => ({ file, subpath: `./${file}`, runs: isCode(file) }));
	roots.sort(rootFirst);

	const asCode = reachableFrom(
		roots.filter(({ runs }) => runs),
		(file) => targetsOf(file, ({ kind }) => kind !== 'type')
	);

	const typed = new Set(
		entries
			.filter(({ target }) => isForTypes(target) && target.field === 'exports')
			.map(({ subpath }) => subpath)
	);
	const typeRoots = roots.flatMap(({ file, subpath, runs }) => {
		const declaration = runs ? !typed.has(subpath) && declarationOf(packed, file) : file;
		return declaration ? [{ file: declaration, subpath }] : [];
	});
	const fromCode = [...asCode].flatMap(([importer, subpath]) =>
		targetsOf(importer, ({ kind }) => kind === 'type').map((file) => ({ file, subpath }))
	);
	// TypeScript does not look into a package's JavaScript.
	const asTypes = reachableFrom([...typeRoots, ...fromCode], (file) =>
		isTypeScript(file) ? targetsOf(file, () => true) : []
	);
	for (const file of asCode.keys()) asTypes.delete(file);
	return { asCode, asTypes };
}

/** All that the roots lead to, each with the subpath of the first root that does. */
function reachableFrom(
	roots: { file: string; subpath: string }[],
	next: (file: string) => string[]
): Map<string, string> {
	const reached = new Map<string, string>();
	for (const { file: root, subpath } of roots) {
		if (reached.has(root)) continue;
		for (const file of closure([root], (each) => next(each).filter((other) => !reached.has(other))))
			reached.set(file, subpath);
	}
	return reached;
}
