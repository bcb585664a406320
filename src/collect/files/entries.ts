import { isToolConfig } from '../../base/file-kinds.ts';
import { groupBy } from '../../base/lists.ts';
import { candidatePaths } from '../../base/resolve.ts';
import type { Manifest } from '../../project/manifest.ts';
import { fileOf, matchStar, publicTargets, subpathsOf } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';

/** A packed file that a consumer can ask for by name. */
export interface Entry {
	file: string;
	/** With any `*` filled in. */
	subpath: string;
	target: Target;
}

export const rootFirst = (a: Pick<Entry, 'subpath'>, b: Pick<Entry, 'subpath'>): number =>
	Number(b.subpath === '.') - Number(a.subpath === '.');

/** Conditions that tools set by themselves. Any other, such as `source`, is the project's own. */
const commonConditions =
	/^(svelte|types(@.*)?|import|require|module|default|browser|node|node-addons|module-sync|development|production|style|sass|worker|workerd|deno|bun|edge-light|react-native)$/;

export const isForConsumers = ({ field, conditions }: Target): boolean =>
	field !== 'exports' || conditions.every((condition) => commonConditions.test(condition));

/** No current tool reads `main` or `module` once there is `exports`. */
const isOverridden = (manifest: Manifest, { field }: Target): boolean =>
	Boolean(manifest.exports) && (field === 'main' || field === 'module');

/** Whether only type checkers follow it. */
export const isForTypes = ({ field, conditions }: Target): boolean =>
	/^typ(es|ings)$/.test(field) || conditions.some((condition) => /^types(@|$)/.test(condition));

/** The paths that a target may stand for: the older fields may leave out an extension or `/index`. */
export function candidatesOf(target: Target): string[] {
	const file = fileOf(target);
	if (target.field === 'exports' || target.field === 'bin') return [file];
	return candidatePaths(file, /^typ/.test(target.field) ? 'typesField' : 'mainField');
}

export function entriesOf(manifest: Manifest, packed: ReadonlySet<string>): Entry[] {
	const keys = groupBy(
		subpathsOf(manifest.exports).map(({ subpath }) => subpath),
		(subpath) => subpath.includes('*')
	);
	const exact = new Set(keys.get(false));
	// Node's order: the longest text before the star wins, then the longest key.
	const patterns = (keys.get(true) ?? []).sort(
		(a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length
	);
	const winningKey = (subpath: string): string | undefined =>
		exact.has(subpath) ? subpath : patterns.find((pattern) => matchStar(pattern, subpath) !== undefined);

	return publicTargets(manifest)
		.filter((target) => isForConsumers(target) && !isOverridden(manifest, target))
		.flatMap((target): Entry[] => {
			if (!target.value.includes('*')) {
				const file = candidatesOf(target).find((candidate) => packed.has(candidate));
				return file ? [{ file, subpath: target.subpath, target }] : [];
			}
			const pattern = fileOf(target);
			return [...packed].flatMap((file) => {
				const star = matchStar(pattern, file);
				if (star === undefined || isToolConfig(file)) return [];
				const subpath = target.subpath.replace('*', () => star);
				return winningKey(subpath) === target.subpath ? [{ file, subpath, target }] : [];
			});
		});
}
