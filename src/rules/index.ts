import { groupBy } from '../core/lists.ts';
import type { Model } from '../model/model.ts';
import {
	classApiProblems,
	legacyProblems,
	runeFileProblems,
	styleProblems,
	unknownComponentProblems
} from './breakage.ts';
import { bundledSvelte, bundledSvelteProblems } from './bundled.ts';
import {
	asyncFlagProblems,
	computedImportProblems,
	optionalPeerProblems,
	refusedStyleProblems,
	sourceMapProblems,
	workerQueryProblems
} from './bundlers.ts';
import { gradeOf } from './catalogue/index.ts';
import type { Grade } from './catalogue/index.ts';
import { compileProblems } from './compile.ts';
import { dependencyProblems, svelteInternalProblems, unexportedImportProblems } from './dependencies.ts';
import { exportsProblems } from './exports.ts';
import { importMetaProblems, kitProblems, serverFileProblems, svelteProblems } from './framework.ts';
import { caseCollisionProblems, fileImportProblems, missingNameProblems } from './imports.ts';
import { kitRangeProblems } from './kit-range.ts';
import { installScriptProblems, lfsPointerProblems, localDependencyProblems } from './manifest.ts';
import { orphanEffectProblems } from './orphan-effects.ts';
import { filesPatternProblems } from './packing.ts';
import { peerFloorProblems, removedExportProblems } from './peer-range.ts';
import { plainEntryProblems } from './plain-entries.ts';
import { publintProblems } from './publint.ts';
import type { Problem, Rule } from './rule.ts';
import { secretProblems } from './secrets.ts';
import { serverProblems } from './server.ts';
import { sideEffectsProblems } from './side-effects.ts';
import { strayProblems } from './strays.ts';
import { targetProblems } from './targets.ts';
import { brokenTypeProblems } from './type-check.ts';
import { typePromiseProblems } from './type-promises.ts';
import { typeProblems } from './types.ts';
import { negationProblems, withoutNegations } from './yarn-classic.ts';

const rules: Rule[] = [
	compileProblems,
	exportsProblems,
	targetProblems,
	filesPatternProblems,
	svelteProblems,
	kitProblems,
	kitRangeProblems,
	asyncFlagProblems,
	optionalPeerProblems,
	workerQueryProblems,
	computedImportProblems,
	refusedStyleProblems,
	sourceMapProblems,
	plainEntryProblems,
	importMetaProblems,
	serverFileProblems,
	fileImportProblems,
	missingNameProblems,
	caseCollisionProblems,
	dependencyProblems,
	unexportedImportProblems,
	svelteInternalProblems,
	peerFloorProblems,
	removedExportProblems,
	serverProblems,
	orphanEffectProblems,
	typeProblems,
	brokenTypeProblems,
	typePromiseProblems,
	styleProblems,
	runeFileProblems,
	unknownComponentProblems,
	classApiProblems,
	legacyProblems,
	sideEffectsProblems,
	installScriptProblems,
	localDependencyProblems,
	withoutNegations(strayProblems),
	negationProblems,
	secretProblems,
	lfsPointerProblems,
	bundledSvelteProblems,
	publintProblems
];

export type GradedProblem = Problem & Grade;

export function runRules(model: Model): GradedProblem[] {
	// What is wrong inside a bundle that should not be there is no second fault.
	const bundled = bundledSvelte(model)?.files ?? new Set();
	return rules
		.flatMap((rule) => withFewPositions(rule(model)))
		.filter(({ at }) => !('file' in at && bundled.has(at.file)))
		.map((problem) => ({
			entry: 'file' in problem.at ? model.reached.get(problem.at.file) : undefined,
			...problem,
			...gradeOf(problem.fault)
		}));
}

/** Tracing a line may run the preprocessors, and a group shows only a few of its places. */
const mostPositionsInGroup = 50;

/** In a large group, the places of the lowest priority name their file alone. */
function withFewPositions(problems: Problem[]): Problem[] {
	return [...groupBy(problems, (problem) => problem.group && `${problem.fault} ${problem.group}`)].flatMap(
		([group, places]) =>
			group === undefined
				? places
				: places
						.toSorted((a, b) => (b.priority ?? 0) - (a.priority ?? 0))
						.map((problem, index) =>
							index >= mostPositionsInGroup && 'file' in problem.at
								? { ...problem, at: { file: problem.at.file } }
								: problem
						)
	);
}
