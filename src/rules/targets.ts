import { printPath } from '../core/json.ts';
import { groupBy } from '../core/lists.ts';
import { plural } from '../core/words.ts';
import { candidatesOf, isForConsumers, isOverridden } from '../model/entries.ts';
import type { Model } from '../model/model.ts';
import { fileOf, matchStar, publicTargets } from '../project/targets.ts';
import type { Target } from '../project/targets.ts';
import type { Problem } from './rule.ts';

export function targetProblems(model: Model): Problem[] {
	const packedFolders = new Set([...model.packed].map(topFolder));
	const broken = publicTargets(model.manifest).filter(
		(target) => isForConsumers(target) && isWellFormed(target) && !isPacked(model, target)
	);
	// One cause, one finding: a folder that is missing whole, or one file that several keys name.
	const causes = groupBy(broken, (target) => {
		const folder = topFolder(fileOf(target));
		return folder && !packedFolders.has(folder) ? `${folder}/` : fileOf(target);
	});
	return [...causes].map(([cause, targets]) => describe(model, cause, targets));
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

function describe(model: Model, cause: string, targets: Target[]): Problem {
	const wholeFolder = cause.endsWith('/');
	const isMild = (target: Target): boolean =>
		isOverridden(model.manifest, target) || (target.value.includes('*') && !wholeFolder);
	const target = targets.find((candidate) => !isMild(candidate)) ?? targets[0]!;

	const others = targets.length > 1 ? ` The same goes for ${plural(targets.length - 1, 'other key')}.` : '';
	const subject = `\`${printPath(target.path)}\` points at \`${target.value}\``;
	const common = { severity: isMild(target) ? ('warning' as const) : undefined, at: { key: target.path } };

	const file = fileOf(target);
	const otherCase = [...model.packed].find((name) => name.toLowerCase() === file.toLowerCase());
	if (!otherCase && targets.flatMap(candidatesOf).some(model.exists)) {
		return {
			...common,
			rule: 'exports-target-unpacked',
			message: `${subject}, which exists but would not be published.${others}`,
			fix: `Add "${cause.replace(/\/$/, '')}" to "files", and check that no "!" pattern or ignore file leaves it out.`
		};
	}
	const state = target.value.includes('*') ? 'matches no published file' : 'does not exist';
	return {
		...common,
		rule: 'exports-target-missing',
		message: `${subject}, which ${state}${wholeFolder ? `: there is nothing in ${cause}` : ''}.${others}`,
		fix: otherCase
			? `Write \`./${otherCase}\`: letter case matters.`
			: 'Correct the path, or make the build write it.'
	};
}
