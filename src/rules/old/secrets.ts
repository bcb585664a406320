// Files with credentials that would be published.
import path from 'node:path';
import type { Secret } from '../../collect/files/secret.ts';
import type { Model, Problem } from './rule.ts';
import { isPackedByNegation, negationFix } from './yarn-classic.ts';

const descriptions: Record<Secret['kind'], string> = {
	env: 'an environment file',
	'private-key': 'a file with a private key',
	'registry-token': 'a file with a registry token'
};

export function secretProblems(model: Model): Problem[] {
	return model.secrets.map(({ file, kind }): Problem => {
		const isByNegation = isPackedByNegation(model, file);
		return {
			fault: 'secret-packed',
			cause: isByNegation ? 'negated pattern' : undefined,
			message: `\`${file}\`, ${descriptions[kind]}, would be published, and whoever installs the package could read it.`,
			fix: `${isByNegation ? negationFix(model) : exclusionFix(model, file)} If a release already has the file, replace the credentials in it.`,
			// No position, so that no report quotes a line of it.
			at: { file }
		};
	});
}

function exclusionFix({ manifest, isTarball, isYarnClassic }: Model, file: string): string {
	if (isTarball)
		return 'Leave it out of "files" in package.json, or move it out of the package, and pack again.';
	if (!manifest.files)
		return 'List what should ship under "files" in package.json, or move the file out of the package. An .npmignore replaces the .gitignore beside it.';
	const folder = path.posix.dirname(file);
	const move = folder === '.' ? 'Move it out of the package' : `Keep it out of ${folder}`;
	return `${move}, or narrow "files" in package.json so that it does not match.${isYarnClassic ? ' Do not use a "!" pattern: with one, Yarn 1 packs the whole folder.' : ''}`;
}
