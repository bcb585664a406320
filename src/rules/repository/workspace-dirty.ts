import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'workspace-dirty',
	summary: 'A file differs from the commit before the build starts.',
	why: 'What is checked would not be what the commit holds. The `dirty` option decides the severity.',
	fix: 'Commit the file, ignore it in git, or list it under `allow-dirty`.',
	exempt: 'repository',
	variants: { usual: error() },
	needs: ['uncommitted'],
	check: ({ uncommitted: { files, level } }) =>
		files.map(([file, { state }]) => ({
			subject: state,
			severity: level === 'fail' ? 'error' : 'warning',
			message: `This path was ${state} before the build, so the workspace differs from the commit.`,
			fix: `${state === 'untracked' ? 'Commit it, ignore it in git' : 'Commit or revert it'}, or list it under "allow-dirty" in svelte-gate.json.`,
			at: { source: file }
		}))
});
