// An adapter is an entry that joins the package to another tool. Whoever imports it has that tool already.
import { closure, remember } from '../../../base/lists.ts';
import { isForTypes } from '../../../collect/files/entries.ts';
import type { Model } from '../../../collect/files/model.ts';
import { fileOfResolution } from '../../../collect/files/resolve.ts';

const wordsOf = (text: string): string[] =>
	text
		.toLowerCase()
		.split(/[^a-z\d]+/)
		.filter((word) => word.length > 2 && !/^(svelte|core|index|lib|utils?|[cm]js|css)$/.test(word));

/** Such as `./tailwind` for tailwindcss, or anything in `./adapters`. */
const isAdapterFor = (subpath: string, name: string): boolean =>
	wordsOf(subpath).some(
		(word) =>
			/^(adapter|integration|plugin)s?$/.test(word) ||
			wordsOf(name).some((part) => part.replace(/(js|css)$/, '') === word.replace(/(js|css)$/, ''))
	);

/** Gives a test of whether only the adapters for a package lead to a file, so that apps can use the rest without it. */
export function onlyInAdapters({ entries, edgesFrom }: Model): (file: string, name: string) => boolean {
	const importedBy = (file: string): string[] =>
		(edgesFrom.get(file) ?? [])
			.filter(({ kind }) => kind !== 'type')
			.flatMap(({ resolution }) => fileOfResolution(resolution) ?? []);
	const code = entries.filter(({ target, file }) => !isForTypes(target) && file !== 'package.json');
	const elsewhere = new Map<string, Set<string>>();
	return (file, name) => {
		const files = remember(elsewhere, name, () => {
			const others = code.filter(({ subpath }) => !isAdapterFor(subpath, name));
			return closure(
				others.map((entry) => entry.file),
				importedBy
			);
		});
		return files.size > 0 && !files.has(file);
	};
}
