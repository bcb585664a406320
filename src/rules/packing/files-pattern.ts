import path from 'node:path';
import picomatch from 'picomatch';
import { groupBy } from '../../base/lists.ts';
import { ancestors, isUnder } from '../../base/paths.ts';
import { listSome } from '../../base/words.ts';
import type { Model } from '../../collect/files/model.ts';
import { commandFiles, readFilesPattern } from '../../project/named-files.ts';
import type { FilesPattern } from '../../project/named-files.ts';
import { defineRule, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';

export default defineRule({
	id: 'files-pattern',
	summary: 'A pattern in `files` packs a needed file here, but not under npm 12 or Bun.',
	why: 'They match a glob such as `*.svelte` in the root folder only, so the release breaks as soon as another tool packs it.',
	fix: 'Name the folder in the pattern, as in `src/**/*.svelte`.',
	variants: {
		usual: warning('Whoever installs a release that npm 12 or Bun packed'),
		excluded: warning(
			'Whoever installs a release that Bun packed',
			'One pattern excludes the file and another includes it again'
		)
	},
	needs: ['files'],
	check({ files: model }) {
		const { manifest, reached, packed, isTarball } = model;
		// A tarball has been packed already.
		if (!manifest.files || isTarball) return [];
		const patterns = manifest.files.flatMap((text, index): Pattern[] => {
			const { glob, excludes } = readFilesPattern(text);
			return glob ? [{ text, index, glob, excludes, matches: picomatch(glob, { dot: true }) }] : [];
		});
		const packedByAll = ['package.json', ...commandFiles(manifest)];
		const needed = [...reached.keys()]
			.filter((file) => packed.has(file) && !packedByAll.includes(file))
			.sort();

		return [...groupBy(needed, (file) => unportablePattern(patterns, file))].flatMap(([pattern, files]) => {
			if (!pattern) return [];
			return {
				...(pattern.excludes ? describeExclusion(pattern, files) : describeUnanchored(model, pattern, files)),
				subject: pattern.text,
				entry: reached.get(files[0]!),
				at: { key: ['files', pattern.index] }
			};
		});
	}
});

interface Pattern extends FilesPattern {
	text: string;
	index: number;
	/** As npm 12 and Bun read it: from the package's root. */
	matches: (file: string) => boolean;
}

/** The pattern because of which npm 12 or Bun would leave the file out. */
function unportablePattern(patterns: Pattern[], file: string): Pattern | undefined {
	const folders = ancestors(path.posix.dirname(file)).slice(0, -1);
	const inclusions = patterns.filter(({ excludes }) => !excludes);
	const isIncluded = (each: string): boolean => inclusions.some(({ matches }) => matches(each));
	if (![file, ...folders].some(isIncluded))
		return inclusions.find(({ text, matches }) => !text.includes('/') && matches(path.posix.basename(file)));

	// Unless a pattern asks for this very file, the author meant to leave it out.
	if (!inclusions.some(({ glob, matches }) => matches(file) && !glob.includes('**'))) return undefined;
	// Bun applies the exclusion of a folder only inside one that it packs entirely.
	const inner = folders.slice(0, Math.max(0, folders.findLastIndex(isIncluded)));
	return patterns.find(({ excludes, matches }) => excludes && [file, ...inner].some((each) => matches(each)));
}

type Wording = Pick<RuleFinding<'excluded'>, 'variant' | 'message' | 'fix'>;

const quoted = (files: string[]): string => listSome(files.map((file) => `\`${file}\``));

function describeUnanchored({ packed }: Model, { text, matches }: Pattern, files: string[]): Wording {
	const shared = ancestors(path.posix.dirname(files[0]!)).find((folder) =>
		files.every((file) => isUnder(file, folder))
	)!;
	const wanted = path.posix.join(shared, '**', text);
	const isStillNeeded = shared !== '.' && [...packed].some((file) => matches(file));
	return {
		message: `"${text}" packs ${quoted(files)} here, but npm 12 and Bun match it in the package's root folder only. A release packed by them would lack what consumers import.`,
		fix: `Write "${wanted}" ${isStillNeeded ? 'beside it' : 'in its place'}.`
	};
}

function describeExclusion({ text }: Pattern, files: string[]): Wording {
	return {
		variant: 'excluded',
		message: `"${text}" excludes ${quoted(files)}, which another pattern includes again. Under Bun the exclusion wins, so a release packed by it would lack what consumers import.`,
		fix: `Remove "${text}", or narrow it to the files that are not needed.`
	};
}
