import { ignoreCommentsOf } from '../../ignores/worker/comments.ts';
import { analyseFiles } from './analyse.ts';
import { traceServerCode } from './compile.ts';
import { compileOptionsFor, describeConfig, filterWarnings } from './config.ts';
import { constructsOfSources } from './constructs.ts';
import { diagnose } from './diagnose.ts';
import { describeSites, importsOfComponents, withUnsetProps } from './examples.ts';
import { frameworkExports } from './framework-exports.ts';
import { locateAll } from './locate.ts';
import { minifyStyles } from './minify.ts';
import { preprocessorDependencies } from './preprocessor-dependencies.ts';
import { explainDeclarations } from './typescript.ts';
import { writtenImports } from './written-imports.ts';

/** All that loads the project's compiler, config or preprocessors, and so runs in a child process. */
export const tasks = {
	analyseFiles,
	compileOptionsFor,
	describeConfig,
	describeSites,
	diagnose,
	filterWarnings,
	frameworkExports,
	ignoreCommentsOf,
	importsOfComponents,
	locateAll,
	constructsOfSources,
	minifyStyles,
	preprocessorDependencies,
	explainDeclarations,
	traceServerCode,
	withUnsetProps,
	writtenImports
};

export type Tasks = typeof tasks;
