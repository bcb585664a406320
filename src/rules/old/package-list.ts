import { bundledSvelteProblems } from './bundled.ts';
import {
	asyncFlagProblems,
	computedImportProblems,
	optionalPeerProblems,
	refusedStyleProblems,
	sourceMapProblems,
	workerQueryProblems
} from './bundlers.ts';
import { dependencyProblems, svelteInternalProblems, unexportedImportProblems } from './dependencies.ts';
import { exportsProblems } from './exports.ts';
import { importMetaProblems, kitProblems, serverFileProblems, svelteProblems } from './framework.ts';
import { caseCollisionProblems, fileImportProblems, missingNameProblems } from './imports.ts';
import { installScriptProblems, lfsPointerProblems, localDependencyProblems } from './manifest.ts';
import { filesPatternProblems } from './packing.ts';
import { plainEntryProblems } from './plain-entries.ts';
import { publintProblems } from './publint.ts';
import type { Rule } from './rule.ts';
import { secretProblems } from './secrets.ts';
import { sideEffectsProblems } from './side-effects.ts';
import { strayProblems } from './strays.ts';
import { targetProblems } from './targets.ts';
import { typeProblems } from './types.ts';
import { negationProblems, withoutNegations } from './yarn-classic.ts';

export const packageRules: Rule[] = [
	exportsProblems,
	targetProblems,
	filesPatternProblems,
	svelteProblems,
	kitProblems,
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
	typeProblems,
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
