import { printPath } from '../../base/json.ts';
import { groupBy, unique } from '../../base/lists.ts';
import { listSome, plural } from '../../base/words.ts';
import { candidatesOf, isForConsumers, isForTypes } from '../../collect/files/entries.ts';
import { componentsOf } from '../../collect/files/model.ts';
import { declarationOf } from '../../collect/files/resolve.ts';
import { fileOf, matchStar, publicTargets } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';
import type { Model, Problem } from './rule.ts';
import { typesAreFound } from './types.ts';

export function targetProblems(model: Model): Problem[] {
	const packedFolders = new Set([...model.packed].map(topFolder));
	const broken = publicTargets(model.manifest).filter(
		(target) => isForConsumers(target) && isWellFormed(target) && !isPacked(model, target)
	);
	// Code that is gone is worse than its types.
	const harmful = broken
		.filter((target) => !isUnused(model, target, packedFolders))
		.sort((a, b) => Number(isForTypes(a)) - Number(isForTypes(b)));
	const overridable = harmful.filter(({ field }) => model.unappliedOverrides.includes(field));
	if (overridable.length > 0) return [publishConfigProblem(overridable[0]!)];

	// One cause, one finding: a folder that is missing whole, an entry under all its conditions, a file under all its keys.
	const causes = groupBy(broken, (target) => {
		const folder = topFolder(fileOf(target));
		if (folder && !packedFolders.has(folder)) return `${folder}/`;
		const entry = broken.find((other) => other.field === 'exports' && fileOf(other) === fileOf(target));
		return entry ? `exports ${entry.subpath}` : fileOf(target);
	});
	return [...causes].map(([cause, targets]) =>
		describe(
			model,
			cause,
			targets,
			harmful.find((target) => targets.includes(target))
		)
	);
}

/** Whether every current tool gets by without the target. */
function isUnused(model: Model, target: Target, packedFolders: Set<string>): boolean {
	const { manifest, entries, packed } = model;
	const { field, value, subpath } = target;
	if (value.includes('*'))
		return packedFolders.has(topFolder(fileOf(target))) || topFolder(fileOf(target)) === '';
	if (field === 'exports') return isForTypes(target) && typesAreFound(model, subpath);
	if (manifest.exports) return field !== 'bin';
	// Each tool goes on to the next field that it knows.
	if (isForTypes(target))
		return entries.some((entry) => entry.target.field === 'main' && declarationOf(packed, entry.file));
	const hasSvelteEntry =
		entries.some((entry) => entry.target.field === 'svelte') && componentsOf(model).length > 0;
	return field === 'module'
		? hasSvelteEntry || entries.some((entry) => entry.target.field === 'main')
		: field === 'main' && hasSvelteEntry;
}

function publishConfigProblem({ field, path, value, subpath }: Target): Problem {
	return {
		fault: 'exports-target-unpacked:publish-config',
		message: `\`${printPath(path)}\` points at \`${value}\`, which would not be published. \`publishConfig.${field}\` is meant to replace it, but this package manager leaves that unapplied.`,
		fix: `Move "${field}" out of "publishConfig", in place of this one${field === 'svelte' ? '' : ', or publish with pnpm, which applies it'}.`,
		entry: subpath,
		at: { key: path }
	};
}

const topFolder = (file: string): string => file.slice(0, file.indexOf('/') + 1).replace(/\/$|.*\*.*/, '');

/** publint explains the others. */
const isWellFormed = ({ field, value }: Target): boolean =>
	field !== 'exports' || (value.startsWith('./') && !value.endsWith('/'));

function isPacked({ packed }: Model, target: Target): boolean {
	if (!target.value.includes('*')) return candidatesOf(target).some((file) => packed.has(file));
	const pattern = fileOf(target);
	return [...packed].some((file) => matchStar(pattern, file) !== undefined);
}

const inOtherCase = ({ packed }: Model, file: string): string[] =>
	[...packed].filter((name) => name.toLowerCase() === file.toLowerCase());

/** `harmful` is the first of the targets that some consumer needs. */
function describe(model: Model, cause: string, targets: Target[], harmful: Target | undefined): Problem {
	const wholeFolder = cause.endsWith('/') && !cause.startsWith('exports ');
	const target = harmful ?? targets[0]!;

	const others = targets.length > 1 ? ` The same goes for ${plural(targets.length - 1, 'other key')}.` : '';
	const subject = `\`${printPath(target.path)}\` points at \`${target.value}\``;
	const common = { cause, entry: target.subpath, at: { key: target.path } };
	const effect = harmful ? '' : ' No current tool needs it.';

	const file = fileOf(target);
	const [otherCase] = inOtherCase(model, file);
	if (!otherCase && targets.flatMap(candidatesOf).some(model.exists)) {
		return {
			...common,
			fault: harmful ? 'exports-target-unpacked' : 'exports-target-unpacked:unused',
			message: `${subject}, which exists but would not be published.${effect}${others}`,
			fix: `Add ${listSome((wholeFolder ? [cause.slice(0, -1)] : unique(targets.map(fileOf))).map((name) => `"${name}"`))} to "files", and check that no "!" pattern or ignore file leaves it out.`
		};
	}
	const state = target.value.includes('*') ? 'matches no published file' : 'does not exist';
	return {
		...common,
		fault: !harmful
			? 'exports-target-missing:unused'
			: otherCase
				? 'exports-target-missing:case'
				: 'exports-target-missing',
		message: `${subject}, which ${state}${wholeFolder ? `: there is nothing in ${cause}` : ''}.${effect}${others}`,
		fix: otherCase
			? `Write \`./${otherCase}\`: letter case matters.`
			: 'Correct the path, make the build write it, or remove the key.',
		changes: targets.flatMap((each) => {
			const [name, another] = inOtherCase(model, fileOf(each));
			return name && !another
				? [{ key: each.path, set: (each.value.startsWith('./') ? './' : '') + name }]
				: [];
		})
	};
}
