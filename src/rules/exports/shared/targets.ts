// The targets of `exports` and the other entry fields that lead to no published file.
import { printPath } from '../../../base/json.ts';
import { groupBy } from '../../../base/lists.ts';
import { plural } from '../../../base/words.ts';
import { candidatesOf, isForConsumers, isForTypes } from '../../../collect/files/entries.ts';
import { componentsOf } from '../../../collect/files/model.ts';
import type { Model } from '../../../collect/files/model.ts';
import { declarationOf } from '../../../collect/files/resolve.ts';
import type { Manifest } from '../../../project/manifest.ts';
import { fileOf, matchStar, publicTargets } from '../../../project/targets.ts';
import type { Target } from '../../../project/targets.ts';
import type { RuleFinding } from '../../rule.ts';
import { typesAreFound } from '../../types/shared/entry-types.ts';

export const hasExports = ({ exports }: Manifest): boolean => exports !== undefined && exports !== null;

/** Targets with one cause: a missing folder, an entry under all its conditions, or a file under all its keys. */
export interface BrokenTargets {
	cause: string;
	targets: Target[];
	/** The one to report: the first that some consumer needs, if any does. */
	target: Target;
	isNeeded: boolean;
	/** Their top folder, if nothing in it is published. */
	folder?: string;
	/** The published file that differs from `target` only in letter case. */
	otherCase?: string;
	/** On disk, but not published. */
	exists: boolean;
}

/** `overridden` is a target that `publishConfig` was meant to replace. That explains the others, so it comes alone. */
export function brokenTargets(model: Model): { overridden?: Target; groups: BrokenTargets[] } {
	const broken = publicTargets(model.manifest).filter(
		(target) => isForConsumers(target) && isWellFormed(target) && !isPacked(model, target)
	);
	if (broken.length === 0) return { groups: [] };
	const packedFolders = new Set([...model.packed].map(topFolder));
	// Missing code is worse than missing types.
	const needed = broken
		.filter((target) => !isUnused(model, target, packedFolders))
		.sort((a, b) => Number(isForTypes(a)) - Number(isForTypes(b)));
	const overridden = needed.find(({ field }) => model.unappliedOverrides.includes(field));
	if (overridden) return { overridden, groups: [] };

	const byCause = groupBy(broken, (target) => {
		const folder = topFolder(fileOf(target));
		if (folder && !packedFolders.has(folder)) return `${folder}/`;
		const entry = broken.find((other) => other.field === 'exports' && fileOf(other) === fileOf(target));
		return entry ? `exports ${entry.subpath}` : fileOf(target);
	});
	const groups = [...byCause].map(([cause, targets]): BrokenTargets => {
		const firstNeeded = needed.find((target) => targets.includes(target));
		const target = firstNeeded ?? targets[0]!;
		const [otherCase] = inOtherCase(model, fileOf(target));
		const folder = cause.endsWith('/') && !cause.startsWith('exports ') ? cause.slice(0, -1) : undefined;
		const exists = !otherCase && targets.flatMap(candidatesOf).some(model.exists);
		return { cause, targets, target, isNeeded: Boolean(firstNeeded), folder, otherCase, exists };
	});
	return { groups };
}

/** `state` says what is wrong with the file, such as "does not exist". */
export function describeTargets(
	{
		cause,
		targets,
		target,
		isNeeded
	}: Pick<BrokenTargets, 'targets' | 'target' | 'isNeeded'> & { cause?: string },
	state: string
): Omit<RuleFinding, 'fix'> {
	const key = printPath(target.path);
	const effect = isNeeded ? '' : ' No current tool needs it.';
	const others = targets.length > 1 ? ` The same goes for ${plural(targets.length - 1, 'other key')}.` : '';
	return {
		subject: `${key} ${target.value}`,
		cause,
		message: `\`${key}\` points at \`${target.value}\`, which ${state}.${effect}${others}`,
		entry: target.subpath,
		at: { key: target.path }
	};
}

export const inOtherCase = ({ packed }: Model, file: string): string[] =>
	[...packed].filter((name) => name.toLowerCase() === file.toLowerCase());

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

const topFolder = (file: string): string => file.slice(0, file.indexOf('/') + 1).replace(/\/$|.*\*.*/, '');

/** publint explains the others. */
const isWellFormed = ({ field, value }: Target): boolean =>
	field !== 'exports' || (value.startsWith('./') && !value.endsWith('/'));

function isPacked({ packed }: Model, target: Target): boolean {
	if (!target.value.includes('*')) return candidatesOf(target).some((file) => packed.has(file));
	const pattern = fileOf(target);
	return [...packed].some((file) => matchStar(pattern, file) !== undefined);
}
