import type { GitHub } from './client.ts';

export interface Comment {
	pullRequest: number;
	/** Tells this job's comment from those of the other jobs of a matrix. */
	key: string;
	body: string;
	/** Nothing to say: an old comment is brought up to date, but none is started. */
	clean: boolean;
}

export async function keepComment(
	github: GitHub,
	{ pullRequest: issue_number, key, body: text, clean }: Comment
): Promise<void> {
	const { rest, repository } = github;
	const marker = `<!-- svelte-gate ${key} -->`;
	const body = `${marker}\n${text}`;
	const find = async (): Promise<{ id: number; body?: string } | undefined> => {
		for await (const comment of github.list((paging) =>
			rest.issues.listComments({ ...repository, issue_number, ...paging })
		)) {
			if (comment.body?.startsWith(marker) && (await github.isAuthor(comment.user))) return comment;
		}
		return undefined;
	};

	const existing = await find();
	if (existing && existing.body !== body)
		await github.call(() => rest.issues.updateComment({ ...repository, comment_id: existing.id, body }));
	if (!existing && !clean)
		await github.call(() => rest.issues.createComment({ ...repository, issue_number, body }), find);
}
