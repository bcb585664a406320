import path from 'node:path';
import { GateError } from '../core/errors.ts';
import { kindOf } from '../core/file-kinds.ts';
import { limitFor, limits } from '../core/limits.ts';
import { isFile, listTree } from '../core/paths.ts';
import { isUtf16, readBytes, requireSize } from '../core/text.ts';
import type { Finding } from '../findings/finding.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { utf16Wording } from '../rules/compile.ts';

export const encodingFinding = (file: string, wording = utf16Wording): Finding => ({
	rule: 'file-encoding',
	severity: 'error',
	...wording,
	file
});

/** What is better said before a long build than after it. Throws past a limit. */
export function checkSources({ project, plan, pathOf }: PlannedPackage): Finding[] {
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
	// Neither Node nor any package manager can read such a manifest.
	return isUtf16(readBytes(project.document.file)) ? [encodingFinding(pathOf('package.json'))] : [];
}
