import path from 'node:path';
import type { Model } from '../../collect/files/model.ts';
import type { Secret } from '../../collect/files/secrets.ts';
import { defineRule, error } from '../rule.ts';
import { isPackedByNegation, negationFix, negationWarning } from './shared/yarn-classic.ts';

export default defineRule({
	id: 'secret-packed',
	summary: 'A `.env` file, a private key or a registry token would be published.',
	why: 'Whoever installs the package can read it, and a release cannot be taken back. Templates such as `.env.example`, public keys and certificates are fine. Code and documents are not searched, and no report quotes the file.',
	fix: 'Keep the file out of the package. If a release already has it, replace the credentials.',
	exempt: 'disclosure',
	variants: { usual: error() },
	needs: ['files'],
	check: ({ files }) =>
		files.secrets.map(({ file, kind }) => {
			const isByNegation = isPackedByNegation(files, file);
			return {
				subject: `${kind} ${file}`,
				cause: isByNegation ? 'negated pattern' : undefined,
				message: `\`${file}\`, ${descriptions[kind]}, would be published, and whoever installs the package could read it.`,
				fix: `${isByNegation ? negationFix(files) : exclusionFix(files, file)} If a release already has the file, replace the credentials in it.`,
				// No position, so that no report quotes a line of it.
				at: { file }
			};
		})
});

const descriptions: Record<Secret['kind'], string> = {
	env: 'an environment file',
	'private-key': 'a file with a private key',
	'registry-token': 'a file with a registry token'
};

function exclusionFix({ manifest, isTarball, isYarnClassic }: Model, file: string): string {
	if (isTarball)
		return 'Leave it out of "files" in package.json, or move it out of the package, and pack again.';
	if (!manifest.files)
		return 'List what should ship under "files" in package.json, or move the file out of the package. An .npmignore replaces the .gitignore beside it.';
	const folder = path.posix.dirname(file);
	const move = folder === '.' ? 'Move it out of the package' : `Keep it out of ${folder}`;
	return `${move}, or narrow "files" in package.json so that it does not match.${isYarnClassic ? ` ${negationWarning}` : ''}`;
}
