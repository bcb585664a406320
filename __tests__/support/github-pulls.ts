// Pull requests and their reviews, with the diff taken from a real repository: its `topic` against its `main`.
import { execFileSync } from 'node:child_process';
import { diffArrays } from 'diff';
import { git } from './library.ts';

/** Untrimmed: a patch may end in a blank context line. */
const raw = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 });

const mostFiles = 3000;
/** GitHub's limit on one file's diff. */
const mostPatchBytes = 500_000;

function filesOf(origin, head) {
	const diff = (...args) => raw(origin, '--literal-pathspecs', 'diff', '-M', `main...${head}`, ...args);
	const fields = diff('--name-status', '-z').split('\0').slice(0, -1);
	const names = [];
	while (fields.length > 0) names.push(fields.splice(0, fields[0].startsWith('R') ? 3 : 2).at(-1));
	const parts = diff('--unified=3', '--no-color')
		.split(/^diff --git .*\n/m)
		.slice(1);
	return names.map((filename, index) => {
		const patch = /^@@ [^]*(?=\n$(?![^]))/m.exec(parts[index])?.[0];
		return { filename, patch: patch && Buffer.byteLength(patch) <= mostPatchBytes ? patch : undefined };
	});
}

/** Why GitHub would refuse a comment, and with it the review. */
function errorOf(comment, files) {
	const { path, line, side, start_line: start, start_side: startSide } = comment;
	const file = files.find(({ filename }) => filename === path);
	if (!file) return 'path is invalid';
	// The action has no use for the other side, so that is not imitated.
	if (side !== 'RIGHT' || (start !== undefined && startSide !== 'RIGHT')) return 'side is invalid';
	const hunks = [...(file.patch ?? '').matchAll(/^@@ -\S+ \+(\d+)(?:,(\d+))? @@/gm)];
	const hunkAt = (at) => hunks.find(([, from, count = 1]) => at >= +from && at < +from + +count);
	if (!hunkAt(line)) return 'line must be part of the diff';
	if (start >= line) return 'start line must precede the end line';
	if (start !== undefined && hunkAt(start) !== hunkAt(line))
		return 'start line must be part of the same hunk as the line';
}

/** Where the comment's last line is at the newest head, or null if a push has changed it. */
function lineNow(origin, { path, line, commit_id }) {
	if (commit_id === git(origin, 'rev-parse', 'topic')) return line;
	if (!git(origin, 'ls-tree', 'topic', '--', path)) return null;
	const [then, now] = [commit_id, 'topic'].map((ref) => raw(origin, 'show', `${ref}:${path}`).split('\n'));
	let [from, to] = [0, 0];
	for (const { added, removed, count } of diffArrays(then, now)) {
		if (!added && line <= from + count) return removed ? null : to + line - from;
		if (!added) from += count;
		if (!removed) to += count;
	}
}

export function pullsService({ route, page, userOf, tooLong }) {
	/** `pulls` has the repository of each number. */
	const state = { pulls: new Map(), reviews: [], reviewComments: [] };
	const refused = (...errors) => [422, { message: 'Unprocessable Entity', errors }];
	const pullRoute = (method, path, handle) =>
		route(method, `pulls/(\\d+)${path}`, (request, number) =>
			state.pulls.has(+number)
				? handle(request, state.pulls.get(+number), +number)
				: [404, { message: 'Not Found' }]
		);

	function createReview(request, origin, pull) {
		const { comments = [], event, body = '', commit_id = git(origin, 'rev-parse', 'topic') } = request.body;
		const user = userOf(request);
		if (
			state.reviews.some(
				(each) => each.pull === pull && each.state === 'PENDING' && each.user.login === user.login
			)
		)
			return refused('User can only have one pending review per pull request');
		if (!git(origin, 'rev-list', 'main..topic').split('\n').includes(commit_id))
			return refused('The commit is not part of the pull request');
		if (event === 'COMMENT' && !body) return refused('The body is required');
		if ([body, ...comments.map((each) => each.body)].some(tooLong)) return refused('The body is too long');
		const files = filesOf(origin, commit_id);
		const errors = comments.flatMap((comment) => errorOf(comment, files) ?? []);
		if (errors.length > 0) return refused(...errors.map((error) => `Pull request review thread ${error}`));

		const id = state.reviews.length + 1;
		const states = { COMMENT: 'COMMENTED', APPROVE: 'APPROVED', REQUEST_CHANGES: 'CHANGES_REQUESTED' };
		state.reviews.push({ id, pull, user, body, commit_id, state: states[event] ?? 'PENDING' });
		for (const comment of comments)
			state.reviewComments.push({ ...comment, pull, user, commit_id, pull_request_review_id: id });
		return [200, state.reviews.at(-1)];
	}

	const routes = [
		pullRoute('GET', '', (_request, origin, number) => [
			200,
			{ number, head: { sha: git(origin, 'rev-parse', 'topic') } }
		]),
		pullRoute('GET', '/files', (request, origin) =>
			page(request, filesOf(origin, 'topic').slice(0, mostFiles))
		),
		pullRoute('GET', '/reviews', (request, _origin, number) =>
			page(
				request,
				state.reviews.filter(({ pull }) => pull === number)
			)
		),
		pullRoute('POST', '/reviews', createReview),
		pullRoute('GET', '/comments', (request, origin, number) => {
			const [status, items, headers] = page(
				request,
				state.reviewComments.filter(({ pull }) => pull === number)
			);
			const current = (each) => ({ ...each, line: lineNow(origin, each), original_line: each.line });
			return [status, items.map(current), headers];
		})
	];
	return { routes, state };
}
