import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'dependency-local',
	summary: 'A dependency would be published with a local protocol, or is a private package of the workspace.',
	why: '`file:`, `link:` and `portal:` mean nothing elsewhere, and npm and Yarn 1 do not rewrite `workspace:` or `catalog:`.',
	fix: 'Write a version range of a published package.',
	variants: {
		usual: error('Whoever installs the package'),
		private: error('Whoever installs the package', 'The dependency is a private package of the workspace')
	},
	needs: ['files'],
	check: notYetMoved('dependency-local')
});
