import { commit, git, install, scratch } from './library.ts';

/**
 * A pull request as the runner checks it out: the merge of a branch into main, one commit deep.
 * `change` is committed on the branch, and `meanwhile` on main after the branch left it.
 */
export function pullRequest(origin, change, meanwhile) {
	git(origin, 'config', 'uploadpack.allowAnySHA1InWant', 'true');
	const forkPoint = git(origin, 'rev-parse', 'main');
	git(origin, 'checkout', '-qB', 'topic');
	const head = commit(origin, change);
	git(origin, 'checkout', '-q', 'main');
	if (meanwhile) commit(origin, meanwhile);
	return checkOutMerge(origin, head, forkPoint);
}

/** The same pull request after one more commit on its branch. */
export function pushTo({ origin, payload }, change) {
	git(origin, 'checkout', '-q', 'topic');
	const head = commit(origin, change);
	git(origin, 'checkout', '-q', 'main');
	return checkOutMerge(origin, head, payload.pull_request.base.sha);
}

function checkOutMerge(origin, head, forkPoint) {
	git(origin, 'checkout', '-q', '--detach');
	git(origin, 'merge', '-q', '--no-ff', '-m', 'Merge', head);
	git(origin, 'update-ref', 'refs/pull/7/merge', 'HEAD');
	git(origin, 'checkout', '-q', 'main');

	const dir = scratch();
	git(dir, 'init', '-q');
	git(dir, 'remote', 'add', 'origin', `file://${origin}`);
	git(dir, 'fetch', '-q', '--depth=1', 'origin', 'refs/pull/7/merge');
	git(dir, 'checkout', '-q', 'FETCH_HEAD');
	install(dir);
	// As on GitHub, the event's base may be older than the one that was merged.
	return {
		dir,
		origin,
		head,
		event: 'pull_request',
		payload: { pull_request: { number: 7, head: { sha: head }, base: { sha: forkPoint } } }
	};
}
