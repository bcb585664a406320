// pnpm's `beforePacking` hook may rewrite the manifest. It is project code, so it runs in a child process.
import * as v from 'valibot';
import { GateError } from '../../base/errors.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { childFailure, startChild } from '../../base/process/child.ts';
import { manifestSchema } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';
import { pnpmfilesOf } from '../../project/packing/pnpmfiles.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';

export interface HookMessages {
	start: { files: string[]; dir: string; manifest: unknown };
	request: never;
	reply: { manifest?: unknown; thrown?: { file: string; message: string } };
}

/** The manifest as the hooks leave it. `dir` is the folder that is packed. */
export async function runBeforePacking(
	{ project, member, pathOf }: PlannedPackage,
	dir: string,
	manifest: Manifest,
	seconds: number
): Promise<Manifest> {
	const files = await pnpmfilesOf(project, member.workspace);
	if (files.length === 0) return manifest;

	const names = files.map(pathOf).join(', ');
	const replies: HookMessages['reply'][] = [];
	const child = startChild<HookMessages>(
		[process.execPath, bundleFile('pnpm-hooks.js')],
		{ cwd: project.dir, env: project.env },
		{ files, dir, manifest },
		(reply) => replies.push(reply)
	);
	child.stopAfter(seconds);
	const exit = await child.exited;
	const [reply] = replies;
	if (!reply) throw childFailure(`running the beforePacking hook of ${names}`, exit, seconds);
	if (reply.thrown)
		throw new GateError(`${pathOf(reply.thrown.file)} threw, so pnpm cannot pack: ${reply.thrown.message}`);

	const { issues: [issue] = [] } = v.safeParse(manifestSchema, reply.manifest);
	if (!issue) return reply.manifest as Manifest;
	throw new GateError(
		`The beforePacking hook of ${names} returned an invalid manifest: ${v.getDotPath(issue) ?? 'it'} must be of type ${issue.expected}, not ${issue.received}.`
	);
}
