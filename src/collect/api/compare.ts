import { isStylesheet, isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { listSome } from '../../base/words.ts';
import type { Skip } from '../collector.ts';
import { hasClassicApi } from '../typescript/process.ts';
import type { TypeScriptProcess } from '../typescript/process.ts';
import { describeDifferences, describeSkipped } from './describe.ts';
import { hasUnstableName, pairByKey, under } from './difference.ts';
import type { Difference, Step } from './difference.ts';
import { compareEntryPoint, entryPointsOf } from './entries.ts';
import type { EntryPoint } from './entries.ts';
import { bumps } from './evidence.ts';
import type { ApiChange } from './evidence.ts';
import { inManifest, locator } from './locate.ts';
import type { ReleaseHome } from './locate.ts';
import { compareManifests } from './manifest.ts';
import type { ManifestChange } from './manifest.ts';
import type { MarkupComparison } from './markup/compare.ts';
import { comparePackaging } from './packaging.ts';
import type { Release } from './release.ts';
import type { ComparisonJob, tasks } from './worker/tasks.ts';

/** How the public API of `current` differs from that of `earlier`. TypeScript starts only if their declarations differ. */
export async function compareReleases(
	earlier: Release,
	current: Release,
	home: ReleaseHome,
	typeScript: TypeScriptProcess,
	seconds: number
): Promise<{ changes: ApiChange[]; skipped: Skip[] }> {
	const [before, now] = [entryPointsOf(earlier), entryPointsOf(current)];
	const entries = pairByKey(before, now).map(([name, was, is]): EntryPair => {
		const file = is?.types ?? is?.code;
		const location = file ? { file } : undefined;
		return { was, is, step: { role: 'entry', name, is: location, unstable: hasUnstableName(name) } };
	});
	const ofEntries = entries.flatMap(({ step, was, is }) =>
		under(() => ({ ...step, is: undefined }), compareEntryPoint(was, is))
	);
	const { differences, skipped } = await compareContents(earlier, current, entries, typeScript, seconds);

	const locate = locator(current, home);
	const inCode = describeDifferences([...ofEntries, ...differences]).map(({ path, ...change }) => {
		const subpath = path[0]!.name;
		return {
			...change,
			...(locate(path) ?? inManifest(home, (now.get(subpath) ?? before.get(subpath))!.key))
		};
	});
	const markup = await compareMarkup(earlier, current, entries, typeScript, seconds);
	// A default that comes or goes is already told as a prop that is now optional or required.
	const told = new Set(
		inCode.filter(({ kind }) => /^prop-(optional|required)$/.test(kind)).map(({ name }) => name)
	);
	const inMarkup = markup.changes
		.filter(({ kind, name }) => kind !== 'default-changed' || !told.has(name))
		.map(({ at, ...change }) => ({
			...change,
			...(locate([{ role: 'export', name: change.name, is: at }]) ?? inManifest(home, ['name']))
		}));
	if (markup.unreadable.length > 0)
		skipped.push({
			check: 'defaults, styles and markup in the comparison of the API',
			reason: `${listSome(markup.unreadable)} could not be parsed`
		});
	const packaging = comparePackaging(earlier, current, before, now);
	const ofManifest = compareManifests(earlier.manifest, current.manifest);
	const atKey = ({ key, ...change }: ManifestChange): ApiChange => ({ ...change, ...inManifest(home, key) });
	return {
		changes: [...packaging.map(atKey), ...inCode, ...ofManifest.map(atKey), ...inMarkup].sort(
			(a, b) => bumps.indexOf(a.needs) - bumps.indexOf(b.needs)
		),
		skipped
	};
}

const withoutTypeScript: Skip = {
	check: 'the types in the comparison of the API',
	reason: 'TypeScript 5 or 6 is not installed, so only names and props were compared'
};

interface EntryPair {
	step: Step;
	was?: EntryPoint;
	is?: EntryPoint;
}

/** Svelte's parser is loaded only if a file that it compiles, or a stylesheet, differs. */
async function compareMarkup(
	was: Release,
	is: Release,
	pairs: EntryPair[],
	typeScript: TypeScriptProcess,
	seconds: number
): Promise<MarkupComparison> {
	const differs = Object.keys({ ...was.texts, ...is.texts }).some(
		(file) =>
			was.texts[file] !== is.texts[file] &&
			(isStylesheet(file) || kindOf(file) === 'component' || kindOf(file) === 'runes-module')
	);
	if (!differs) return { changes: [], unreadable: [] };
	const entries = pairs.flatMap(({ step, was: old, is: now }) =>
		old?.code && now?.code ? { subpath: step.name, was: old.code, is: now.code } : []
	);
	const job = { releases: { was, is }, entries };
	return typeScript.run<typeof tasks, 'compareMarkup'>('compareMarkup', job, 'comparing the markup', seconds);
}

async function compareContents(
	was: Release,
	is: Release,
	entries: EntryPair[],
	typeScript: TypeScriptProcess,
	seconds: number
): Promise<{ differences: Difference[]; skipped: Skip[] }> {
	const pairsBy = (part: 'types' | 'code', among: EntryPair[]): ComparisonJob['typed'] =>
		among.flatMap(({ step, was: old, is: now }) =>
			old?.[part] && now?.[part] ? [{ step, was: old[part], is: now[part] }] : []
		);
	const differ = (pairs: ComparisonJob['typed'], counts: (file: string) => boolean): boolean =>
		pairs.some((pair) => pair.was !== pair.is) ||
		(pairs.length > 0 &&
			Object.keys({ ...was.texts, ...is.texts }).some(
				(file) => counts(file) && was.texts[file] !== is.texts[file]
			));

	const declared = pairsBy('types', entries);
	const typesDiffer = differ(declared, isTypeScript);
	const installed = typesDiffer ? await typeScript.typescript() : undefined;
	const tools =
		installed && hasClassicApi(installed)
			? { typescript: installed.dir, home: typeScript.options.home }
			: undefined;
	const lacksTool = typesDiffer && !tools;
	const untyped = pairsBy(
		'code',
		entries.filter((entry) => lacksTool || !entry.was?.types || !entry.is?.types)
	);
	const skipped = lacksTool ? [withoutTypeScript] : [];
	const inCode = pairsBy('code', entries);
	const withComponents = differ(inCode, (file) => kindOf(file) === 'component') ? inCode : [];
	if (!tools && withComponents.length === 0 && !differ(untyped, (file) => kindOf(file) !== 'declaration'))
		return { differences: [], skipped };
	const job: ComparisonJob = { releases: { was, is }, tools, typed: declared, untyped, withComponents };
	const doing = 'comparing the API';
	const differences = await typeScript.run<typeof tasks, 'compareApi'>('compareApi', job, doing, seconds);
	return { differences, skipped: [...skipped, ...describeSkipped(differences)] };
}
