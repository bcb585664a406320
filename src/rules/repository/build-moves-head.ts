import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'build-moves-head',
	summary: 'HEAD moved while the package was being checked.',
	why: 'The result belongs to neither commit for certain, so it is not cached.',
	fix: 'Keep commits and checkouts out of the packaging script.',
	variants: { usual: notice() },
	needs: ['mutations'],
	check({ mutations: { movedHead, manifest } }) {
		if (!movedHead) return [];
		return [
			{
				subject: 'HEAD',
				message: `HEAD moved from ${movedHead.from.slice(0, 7)} to ${movedHead.to.slice(0, 7)} during the build.`,
				fix: 'Keep commits and checkouts out of the packaging script.',
				at: { source: manifest }
			}
		];
	}
});
