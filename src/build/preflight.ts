import path from 'node:path';
import { GateError } from '../base/errors.ts';
import { kindOf } from '../base/file-kinds.ts';
import { limitFor, limits } from '../base/limits.ts';
import { isFile, listTree } from '../base/paths.ts';
import { requireSize } from '../base/text.ts';
import { manifestEncodingErrors } from '../collect/encoding/index.ts';
import type { EncodingError } from '../collect/encoding/index.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';

/** The checks that run before the build, so that nobody waits for it first. Throws if a limit is exceeded. */
export function checkSources(pkg: PlannedPackage): EncodingError[] {
	const { project, plan, pathOf } = pkg;
	requireSupportedPackager(pkg);
	const files = plan.packagers.flatMap(({ input = 'src/lib' }) => listTree(project.dir, input));
	if (files.length > limits.files)
		throw new GateError(
			`${project.dir} has ${files.length} source files, past the limit of ${limits.files}.`
		);
	for (const file of files
		.filter(kindOf)
		.map((name) => path.join(project.dir, name))
		.filter(isFile))
		requireSize(file, limitFor(file));
	return manifestEncodingErrors(project.document.file, pathOf('package.json'));
}

/** Its output is laid out in another way, so that every finding would be wrong. */
function requireSupportedPackager({ project, plan }: PlannedPackage): void {
	const version = project.installed.get('@sveltejs/package')?.version ?? '';
	const isOld = plan.packagers.length > 0 && /^[01]\./.test(version);
	if (isOld || plan.steps.some(({ text }) => /\bsvelte-kit package\b/.test(text)))
		throw new GateError(
			`${isOld ? `@sveltejs/package ${version}` : '`svelte-kit package`'} is not supported. Move to @sveltejs/package 2 or later, or check the packed tarball.`
		);
}
