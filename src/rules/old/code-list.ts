import {
	classApiProblems,
	legacyProblems,
	runeFileProblems,
	styleProblems,
	unknownComponentProblems
} from './breakage.ts';
import { compileProblems } from './compile.ts';
import { kitRangeProblems } from './kit-range.ts';
import { orphanEffectProblems } from './orphan-effects.ts';
import { peerFloorProblems, removedExportProblems } from './peer-range.ts';
import type { Rule } from './rule.ts';
import { serverProblems } from './server.ts';
import { brokenTypeProblems } from './type-check.ts';
import { typePromiseProblems } from './type-promises.ts';

export const codeRules: Rule[] = [
	compileProblems,
	kitRangeProblems,
	peerFloorProblems,
	removedExportProblems,
	serverProblems,
	orphanEffectProblems,
	brokenTypeProblems,
	typePromiseProblems,
	styleProblems,
	runeFileProblems,
	unknownComponentProblems,
	classApiProblems,
	legacyProblems
];
