// The parts of the REST API that the action uses, with the limits that GitHub enforces.
import { pullsService } from './github-pulls.ts';

export const bot = { login: 'github-actions[bot]', type: 'Bot' };

export function restService(apiUrl) {
	const state = { checkRuns: [], comments: [], issues: [] };
	const invalid = (message) => [422, { message }];
	const tooLong = (text) => Buffer.byteLength(text ?? '') > 65_535;
	const accounts = {
		personal: { login: 'token-owner', type: 'User' },
		app: { login: 'gatekeeper[bot]', type: 'Bot' }
	};
	const userOf = ({ headers }) => accounts[headers.authorization?.split(' ')[1]] ?? bot;

	function page({ line, query }, items) {
		const [size, number] = [Math.min(Number(query.per_page ?? 30), 100), Number(query.page ?? 1)];
		const next = `<${apiUrl}${line.split(' ')[1]}?${new URLSearchParams({ ...query, page: number + 1 })}>; rel="next"`;
		return [
			200,
			items.slice((number - 1) * size, number * size),
			items.length > number * size ? { link: next } : {}
		];
	}

	function updateCheckRun(run, { output: { annotations = [], ...output } = {}, ...rest }, status) {
		if (annotations.length > 50) return invalid('No more than 50 annotations are allowed');
		if (tooLong(output.summary)) return invalid('The summary is too long');
		if (annotations.some((one) => one.start_column && one.start_line !== one.end_line))
			return invalid('Columns need a single line');
		Object.assign(run, rest, { output, annotations: [...run.annotations, ...annotations] });
		if (!state.checkRuns.includes(run)) state.checkRuns.push(run);
		return [status, checkRunReply(run)];
	}
	const checkRunReply = ({ annotations, output, ...run }) => ({
		...run,
		output: { ...output, annotations_count: annotations.length }
	});

	function create(list, request, fields) {
		if (tooLong(request.body.body)) return invalid('The body is too long');
		list.push({ id: list.length + 1, user: userOf(request), ...fields, ...request.body });
		return [201, list.at(-1)];
	}

	function update(item, request) {
		if (!item) return [404, { message: 'Not Found' }];
		return tooLong(request.body.body)
			? invalid('The body is too long')
			: [200, Object.assign(item, request.body)];
	}

	const route = (method, path, handle) => [
		new RegExp(`^${method} /repos/acme/kiln/${path}$`),
		(request, ...parts) =>
			request.headers.authorization
				? handle(request, ...parts)
				: [401, { message: 'Requires authentication' }]
	];
	const pulls = pullsService({ route, page, userOf, tooLong });
	const routes = [
		...pulls.routes,
		[/^POST (?:\/api)?\/graphql$/, (request) => [200, { data: { viewer: userOf(request) } }]],
		[
			/^GET \/user$/,
			(request) =>
				userOf(request).type === 'Bot'
					? [403, { message: 'Resource not accessible by integration' }]
					: [200, userOf(request)]
		],
		route('POST', 'check-runs', ({ body }) =>
			updateCheckRun({ id: state.checkRuns.length + 1, annotations: [] }, body, 201)
		),
		route('PATCH', 'check-runs/(\\d+)', ({ body }, id) => updateCheckRun(state.checkRuns[id - 1], body, 200)),
		route('GET', 'check-runs/(\\d+)', (_request, id) => [200, checkRunReply(state.checkRuns[id - 1])]),
		route('GET', 'commits/(\\w+)/check-runs', ({ query }, sha) => {
			const runs = state.checkRuns.filter((run) => run.head_sha === sha && run.name === query.check_name);
			return [200, { total_count: runs.length, check_runs: runs.map(checkRunReply) }];
		}),
		route('GET', 'issues/(\\d+)/comments', (request, number) =>
			page(
				request,
				state.comments.filter(({ issue }) => issue === Number(number))
			)
		),
		route('POST', 'issues/(\\d+)/comments', (request, number) =>
			create(state.comments, request, { issue: Number(number) })
		),
		route('PATCH', 'issues/comments/(\\d+)', (request, id) =>
			update(
				state.comments.find((comment) => comment.id === Number(id)),
				request
			)
		),
		route('GET', 'issues', (request) => {
			const { state: wanted = 'open', creator, direction = 'desc' } = request.query;
			const issues = state.issues.filter(
				(issue) => (wanted === 'all' || issue.state === wanted) && (!creator || issue.user.login === creator)
			);
			return page(request, direction === 'desc' ? issues.toReversed() : issues);
		}),
		route('POST', 'issues', (request) =>
			create(state.issues, request, { number: state.issues.length + 1, state: 'open' })
		),
		route('PATCH', 'issues/(\\d+)', (request, number) =>
			update(
				state.issues.find((issue) => issue.number === Number(number)),
				request
			)
		)
	];
	return { routes, state: { ...state, ...pulls.state } };
}
