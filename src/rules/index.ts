import { isToolConfig } from '../core/file-kinds.ts';
import type { Severity } from '../findings/finding.ts';
import type { Model } from '../model/model.ts';
import {
	classApiProblems,
	legacyProblems,
	runeFileProblems,
	styleProblems,
	unknownComponentProblems
} from './breakage.ts';
import { catalogue } from './catalogue.ts';
import { compileProblems } from './compile.ts';
import { dependencyProblems, svelteInternalProblems, unexportedImportProblems } from './dependencies.ts';
import { exportsProblems } from './exports.ts';
import { importMetaProblems, kitProblems, serverFileProblems, svelteProblems } from './framework.ts';
import { caseCollisionProblems, fileImportProblems, missingNameProblems } from './imports.ts';
import {
	installScriptProblems,
	localDependencyProblems,
	packedTestProblems,
	sideEffectsProblems
} from './manifest.ts';
import { peerFloorProblems, removedExportProblems } from './peer-range.ts';
import { publintProblems } from './publint.ts';
import type { Problem, Rule } from './rule.ts';
import { serverProblems } from './server.ts';
import { targetProblems } from './targets.ts';
import { typeProblems } from './types.ts';

const rules: Rule[] = [
	compileProblems,
	exportsProblems,
	targetProblems,
	svelteProblems,
	kitProblems,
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
	typeProblems,
	styleProblems,
	runeFileProblems,
	unknownComponentProblems,
	classApiProblems,
	legacyProblems,
	sideEffectsProblems,
	installScriptProblems,
	localDependencyProblems,
	packedTestProblems,
	publintProblems
];

export type GradedProblem = Problem & { severity: Severity };

export function runRules(model: Model): GradedProblem[] {
	const shipsFromSrc = model.entries.some(({ file }) => file.startsWith('src/'));
	return rules
		.flatMap((rule) => rule(model))
		.flatMap((problem) => {
			const severity = problem.severity ?? catalogue[problem.rule].severity;
			if ('key' in problem.at || model.reached.has(problem.at.file) || problem.rule === 'tests-packed')
				return [{ ...problem, severity }];
			// A test's only fault is to be packed. Tool configs, and sources that ship beside the build, are only there to be read.
			const { file } = problem.at;
			const isSource =
				(file.startsWith('src/') && !shipsFromSrc) ||
				(model.stylesheets.has(file) && problem.rule.startsWith('import-'));
			if (model.tests.has(file) || isToolConfig(file) || isSource) return [];
			// A fault that no entry point leads to breaks nobody yet, so it is one step milder.
			return [
				{
					...problem,
					severity: severity === 'error' ? 'warning' : 'notice',
					message: `${problem.message} No entry point reaches this file, so nobody meets this yet.`
				}
			];
		});
}
