import path from 'node:path';
import * as v from 'valibot';
import { GateError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { isFile, isUnder, relativePath } from '../../base/paths.ts';
import { run, withoutCredentials } from '../../base/process/run.ts';
import { Lines, readText } from '../../base/text.ts';
import type { Point } from '../../base/text.ts';
import { firstLine, lastLines } from '../../base/words.ts';
import { findTsconfig } from '../../project/plan/plan.ts';
import { binOf } from '../../project/project.ts';
import type { Project } from '../../project/project.ts';
import { argumentsOfTool, scriptsOf } from '../../project/scripts.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';

export interface SvelteCheckDiagnostic {
	severity: 'error' | 'warning';
	isCompilerWarning: boolean;
	code?: string;
	text: string;
	file: string;
	point?: Point;
}

const diagnosticSchema = v.object({
	type: v.picklist(['ERROR', 'WARNING']),
	filename: v.string(),
	start: v.object({ line: v.number(), character: v.number() }),
	message: v.string(),
	code: v.optional(v.union([v.string(), v.number()])),
	source: v.optional(v.string())
});

/** The project's own flags that say what to check. Those for output and watching are ours to set. */
const forwarded = /^--(tsconfig|no-tsconfig|ignore|compiler-warnings|diagnostic-sources|threshold)(=|$)/;

/** Runs the project's svelte-check, if the `typecheck` option asks for it. */
export async function collectSvelteCheck({
	checkout
}: PackedPackage): Promise<Collected<SvelteCheckDiagnostic[]>> {
	if (!checkout?.options.typecheck) return collected([]);
	const { pkg, options } = checkout;
	const { project, pathOf } = pkg;
	const bin = binOf(project, 'svelte-check', 'svelte-check');
	const command = ['node', bin, '--output', 'machine-verbose', ...flagsFor(project)] as const;
	const { status, output, timedOut } = await run(command, {
		cwd: project.dir,
		env: withoutCredentials(project.env),
		seconds: options.timeout,
		keepChars: limits.fileBytes
	});
	// It exits with 1 for findings and for crashes alike, so only its closing line tells them apart.
	if (!/^\d+ COMPLETED /m.test(output) || !/^\d+ START /m.test(output)) {
		throw new GateError(
			`svelte-check ${timedOut ? 'timed out' : `did not finish (${status})`}.\n${lastLines(output, 10)}`.trim()
		);
	}

	const generated = await pkg.outputs.generated();
	const diagnostics = [...output.matchAll(/^\d+ (\{.*)$/gm)]
		.map(([, line]) => v.parse(diagnosticSchema, JSON.parse(line!)))
		.map((diagnostic) => ({ ...diagnostic, file: path.resolve(project.dir, diagnostic.filename) }))
		.filter(({ file }) => !generated.some((folder) => isUnder(relativePath(project.dir, file), folder)))
		.map(({ type, file, start, message, code, source }): SvelteCheckDiagnostic => {
			const lines = isFile(file) ? new Lines(readText(file)) : undefined;
			return {
				severity: type === 'ERROR' ? 'error' : 'warning',
				isCompilerWarning: source === 'svelte' && type === 'WARNING',
				code: typeof code === 'number' ? `TS${code}` : code,
				text: (source === 'svelte' ? firstLine(message) : message.trim()).replace(/\.$/, ''),
				file: pathOf(file),
				point: lines?.pointAt(lines.offsetAt({ line: start.line + 1, column: start.character + 1 }))
			};
		});
	return collected(diagnostics);
}

function flagsFor(project: Project): string[] {
	const own = argumentsOfTool(scriptsOf(project), 'svelte-check');
	const flags = own.filter(
		(word, index) =>
			forwarded.test(word) ||
			(!word.startsWith('-') && /^[^=]+$/.test(own[index - 1] ?? '') && forwarded.test(own[index - 1]!))
	);
	const tsconfig = findTsconfig(project.dir, undefined);
	return tsconfig && !flags.some((flag) => flag.includes('tsconfig'))
		? [...flags, '--tsconfig', tsconfig]
		: flags;
}
