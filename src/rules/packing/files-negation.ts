import { defineRule, notice } from '../rule.ts';
import { isPackedByNegation, negationFix, negationsOf } from './shared/yarn-classic.ts';

export default defineRule({
	id: 'files-negation',
	summary: '`files` has a negated pattern, and the package manager is Yarn 1.',
	why: 'Yarn 1 then packs the whole folder, with the files that git ignores. If one of them contains credentials, the finding is `secret-packed` instead.',
	fix: 'Remove the `!` patterns, or publish with another package manager.',
	variants: { usual: notice() },
	needs: ['files'],
	check({ files }) {
		const [first] = negationsOf(files);
		// `secret-packed` names the same cause.
		if (!first || files.secrets.some(({ file }) => isPackedByNegation(files, file))) return [];
		return [
			{
				subject: first,
				message: `Yarn 1 does not read "${first}" as an exclusion. It would publish every file in the package's folder, including those that git ignores.`,
				fix: negationFix(files),
				at: { key: ['files', files.manifest.files!.indexOf(first)] }
			}
		];
	}
});
