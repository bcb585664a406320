// What changed that the types do not show. A file is parsed only if it changed, or may hold a name that left another.
import path from 'node:path';
import semver from 'semver';
import { isStylesheet, kindOf } from '../../../base/file-kinds.ts';
import { remember, uniqueBy } from '../../../base/lists.ts';
import { features } from '../../../base/syntax/svelte-features.ts';
import { startOf, visit } from '../../../base/syntax/tree.ts';
import { svelteRangeOf } from '../../../project/svelte-range.ts';
import { entriesOf } from '../../files/entries.ts';
import { align } from '../../files/worker/align.ts';
import { hasUnstableName } from '../difference.ts';
import type { PackedLocation } from '../difference.ts';
import type { ApiChange, ApiPlace, UntypedKind } from '../evidence.ts';
import type { Release } from '../release.ts';
import { ReleaseFiles } from './files.ts';
import { nameKinds, namesIn } from './names.ts';
import type { NameKind, Names } from './names.ts';
import { defaultsOf, restPropsOf } from './props.ts';
import type { Default } from './props.ts';

export interface MarkupJob {
	releases: { was: Release; is: Release };
	/** The code of each entry point that both releases have. */
	entries: { subpath: string; was: string; is: string }[];
}

export type MarkupChange = Pick<ApiChange, 'needs' | 'name' | 'message' | 'brief' | 'places'> & {
	kind: UntypedKind | 'peer-raised';
	at: PackedLocation;
};

export interface MarkupComparison {
	changes: MarkupChange[];
	/** The files that could not be parsed. */
	unreadable: string[];
}

/** A public component or a stylesheet, with its file in each release. */
interface Owner {
	name: string;
	place: ApiPlace;
	was: string;
	is: string;
}

const nouns: Record<NameKind, string> = {
	'custom-property': 'CSS custom property',
	class: 'class',
	'data-attribute': 'attribute'
};

export function compareMarkup({ releases, entries }: MarkupJob): MarkupComparison {
	const [was, is] = [new ReleaseFiles(releases.was), new ReleaseFiles(releases.is)];
	const components = publicComponents(was, is, entries);
	const changes = [
		...newerSvelte(was, is, entries),
		...components.flatMap((owner) => compareProps(was, is, owner)),
		...compareNames(was, is, [...components, ...stylesheets(was, is, components)], entries)
	];
	return { changes, unreadable: [...new Set([...was.unreadable, ...is.unreadable])] };
}

/** Each once, under the name that most consumers know. */
function publicComponents(was: ReleaseFiles, is: ReleaseFiles, entries: MarkupJob['entries']): Owner[] {
	const all = entries.flatMap((entry) => {
		const now = new Map(is.componentsExportedBy(entry.is));
		return was.componentsExportedBy(entry.was).flatMap(([exported, old]) => {
			const file = now.get(exported);
			if (!file || hasUnstableName(exported) || hasUnstableName(entry.subpath)) return [];
			const name = exported.replace(/^default(?=\.|$)/, () => path.posix.basename(file, '.svelte'));
			return {
				name,
				place: { entry: entry.subpath, export: name, isDefault: name !== exported || undefined },
				was: old,
				is: file,
				rank: Number(entry.subpath !== '.') + 2 * Number(name !== exported || name === 'Root')
			};
		});
	});
	return uniqueBy(
		all.sort((a, b) => a.rank - b.rank),
		(owner) => `${owner.was}\0${owner.is}`
	);
}

/** Those that consumers import go by their subpaths, and any other that no component imports by its path. */
function stylesheets(was: ReleaseFiles, is: ReleaseFiles, components: Owner[]): Owner[] {
	const offered = ({ release: { manifest, packed } }: ReleaseFiles): [string, string][] =>
		entriesOf(manifest, new Set(packed)).flatMap(({ subpath, file }) =>
			isStylesheet(file) ? [[subpath, file]] : []
		);
	const now = new Map(offered(is));
	const named = offered(was).flatMap(([name, file]) =>
		now.has(name) ? { name, was: file, is: now.get(name)! } : []
	);
	const owned = was.reachedFrom([...components, ...named].map((owner) => owner.was));
	const others = was.release.packed.filter(
		(file) => isStylesheet(file) && !owned.has(file) && is.textOf(file)
	);
	return [...named, ...others.map((file) => ({ name: `./${file}`, was: file, is: file }))].map((owner) => ({
		...owner,
		place: { entry: owner.name }
	}));
}

/** Where something that is gone stood, as far as the current file still has that line. */
function placeOf(
	was: ReleaseFiles,
	is: ReleaseFiles,
	owner: Owner,
	old: Required<PackedLocation>
): PackedLocation {
	const file = old.file === owner.was ? owner.is : old.file;
	if (!is.textOf(file)) return { file: owner.is };
	const text = was.textOf(old.file);
	const mapping = align(text, is.textOf(file));
	const lineStart = text.lastIndexOf('\n', old.offset) + 1;
	return { file, offset: mapping(old.offset) ?? mapping(lineStart + text.slice(lineStart).search(/\S/)) };
}

const describe = (
	{ name, place }: Owner,
	member: string | undefined,
	what: string,
	how: string
): Omit<MarkupChange, 'kind' | 'at'> => ({
	needs: 'patch',
	name: member ? `${name}.${member}` : name,
	message: `${what} of \`${name}\` ${how}.`,
	brief: `${what} ${how}.`,
	places: [place]
});

function compareProps(was: ReleaseFiles, is: ReleaseFiles, owner: Owner): MarkupChange[] {
	if (was.textOf(owner.was) === is.textOf(owner.is)) return [];
	const [oldTree, tree] = [was.treeOf(owner.was), is.treeOf(owner.is)];
	if (!oldTree || !tree) return [];
	const now = defaultsOf(tree, is.textOf(owner.is));
	const { mayBePassedOn } = restPropsOf(tree);
	const innerDefaults = (prop: string): Default[] =>
		[...is.reachedFrom([owner.is])]
			.filter((file) => file !== owner.is && kindOf(file) === 'component' && is.textOf(file).includes(prop))
			.flatMap((file) => defaultsOf(is.treeOf(file), is.textOf(file)).get(prop) ?? []);

	const defaults = [...defaultsOf(oldTree, was.textOf(owner.was))].flatMap(([prop, old]): MarkupChange[] => {
		const current = now.get(prop);
		if (!current || current.value === old.value || hasUnstableName(prop)) return [];
		// An empty text and a function that does nothing only stand in for no value.
		if ([old, current].every(({ text = "''" }) => /^(''|""|\(\) => \{ ?\})$/.test(text))) return [];
		if (!current.text && innerDefaults(prop).some(({ value }) => value === old.value)) return [];
		const how = !current.text
			? `no longer defaults to \`${old.text}\``
			: old.text === current.text
				? 'has another default'
				: `now defaults to \`${current.text}\` instead of \`${old.text}\``;

		const at = { file: owner.is, offset: current.offset };
		return [{ ...describe(owner, prop, `The \`${prop}\` prop`, how), kind: 'default-changed', at }];
	});

	const { spreadAt } = restPropsOf(oldTree);
	if (spreadAt === undefined || mayBePassedOn) return defaults;
	const how = 'are no longer spread, so attributes that are not declared are dropped';
	const at = placeOf(was, is, owner, { file: owner.was, offset: spreadAt });
	return [
		...defaults,
		{ ...describe(owner, undefined, 'The rest props', how), kind: 'rest-props-removed', at }
	];
}

const namesByRelease = new WeakMap<ReleaseFiles, Map<string, Names>>();

const namesOf = (files: ReleaseFiles, file: string): Names =>
	remember(
		remember(namesByRelease, files, () => new Map<string, Names>()),
		file,
		() => namesIn(file, files.textOf(file), files.treeOf(file))
	);

function compareNames(
	was: ReleaseFiles,
	is: ReleaseFiles,
	owners: Owner[],
	entries: MarkupJob['entries']
): MarkupChange[] {
	const publicFiles = new Set([...owners, ...entries].flatMap((each) => [each.was, each.is]));
	const changes = owners.flatMap((owner) => {
		const [before, now] = [was.reachedFrom([owner.was]), is.reachedFrom([owner.is])];
		/** The names in the owner's private files that no file which it reaches in the other release has. */
		const onlyIn = (
			files: ReleaseFiles,
			start: string,
			other: ReleaseFiles,
			reached: Set<string>,
			kind: NameKind
		): (Required<PackedLocation> & { name: string; depth: number })[] => {
			const edited = [...files.reachedFrom([start], (file) => !publicFiles.has(file))].filter(
				(file) =>
					(kindOf(file) === 'component' || isStylesheet(file)) &&
					!(reached.has(file) && files.textOf(file) === other.textOf(file))
			);
			const found = edited.flatMap((file, depth) =>
				[...namesOf(files, file)[kind]].map(([name, offset]) => ({ name, file, offset, depth }))
			);
			return uniqueBy(found, ({ name }) => name).filter(
				({ name }) => ![...reached].some((file) => mayHave(other, file, kind, name))
			);
		};
		return nameKinds.flatMap((kind) => {
			const gone = onlyIn(was, owner.was, is, now, kind);
			const [came, ...more] = gone.length === 1 ? onlyIn(is, owner.is, was, before, kind) : [];
			const renamed = more.length === 0 ? came : undefined;
			return gone.map((old) => {
				const how = renamed ? `was renamed to \`${renamed.name}\`` : 'was removed';
				const change: MarkupChange = {
					...describe(owner, old.name, `The ${nouns[kind]} \`${old.name}\``, how),
					kind: `${kind}-${renamed ? 'renamed' : 'removed'}`,
					at: renamed ? { file: renamed.file, offset: renamed.offset } : placeOf(was, is, owner, old)
				};
				return { change, depth: old.depth, cause: [old.file, kind, old.name].join('\0') };
			});
		});
	});
	// An inner component that several share is told once, under the one that is nearest to it.
	return uniqueBy(
		changes.sort((a, b) => a.depth - b.depth),
		({ cause }) => cause
	).map(({ change }) => change);
}

function mayHave(files: ReleaseFiles, file: string, kind: NameKind, name: string): boolean {
	const text = files.textOf(file);
	const start = /^(--|data-)?[^-_]*[-_]?/.exec(name)![0];
	if (!text.includes(start)) return false;
	if (!isStylesheet(file) && !files.treeOf(file)) return text.includes(name);
	const { words, prefixes, [kind]: own } = namesOf(files, file);
	return own.has(name) || words.has(name) || [...prefixes].some((prefix) => name.startsWith(prefix));
}

/** The first runes or snippets in a package that Svelte 4 could use, where no narrower peer range tells of them. */
function newerSvelte(was: ReleaseFiles, is: ReleaseFiles, entries: MarkupJob['entries']): MarkupChange[] {
	const allowsSvelte4 = ({ release }: ReleaseFiles): boolean =>
		semver.intersects(svelteRangeOf(release.manifest) ?? '*', '<4.999.0', { loose: true });
	const isToldByRange = was.release.manifest.peerDependencies?.svelte !== undefined && !allowsSvelte4(is);
	if (!allowsSvelte4(was) || isToldByRange) return [];
	const firstUse = (files: ReleaseFiles, side: 'was' | 'is'): PackedLocation | undefined => {
		for (const file of files.reachedFrom(entries.map((entry) => entry[side]))) {
			const mayUse = /\$(state|derived|effect|props)\b|\{\s*(#snippet|@render)/.test(files.textOf(file));
			const tree = mayUse && kindOf(file) !== 'module' ? files.treeOf(file) : undefined;
			let offset: number | undefined;
			if (tree)
				visit(tree, (node, above) => {
					if (
						[features.runes, features.snippets].some(
							(each) => each.on.includes(node.type) && each.is(node, above)
						)
					)
						offset ??= startOf(node);
				});
			if (offset !== undefined) return { file, offset };
		}
		return undefined;
	};
	const at = firstUse(was, 'was') ? undefined : firstUse(is, 'is');
	const message = 'The package now needs Svelte 5, since it uses runes or snippets.';
	return at ? [{ needs: 'major', kind: 'peer-raised', name: 'svelte', message, at }] : [];
}
