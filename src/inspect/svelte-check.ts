import path from 'node:path';
import * as v from 'valibot';
import { GateError } from '../core/errors.ts';
import { limits } from '../core/limits.ts';
import { groupBy } from '../core/lists.ts';
import { isFile, isUnder, relativePath } from '../core/paths.ts';
import { run, withoutCredentials } from '../core/process.ts';
import { Lines, readText } from '../core/text.ts';
import { firstLine, lastLines } from '../core/words.ts';
import type { Finding } from '../findings/finding.ts';
import { findTsconfig } from '../plan/plan.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { binOf } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import { argumentsOfTool, scriptsOf } from '../project/scripts.ts';

const diagnosticSchema = v.object({
	type: v.picklist(['ERROR', 'WARNING']),
	filename: v.string(),
	start: v.object({ line: v.number(), character: v.number() }),
	message: v.string(),
	code: v.optional(v.union([v.string(), v.number()])),
	source: v.optional(v.string())
});

/** The project's own flags that say what to check. Those for output and watching are ours to set. */
const passedOn = /^--(tsconfig|no-tsconfig|ignore|compiler-warnings|diagnostic-sources|threshold)(=|$)/;

/** Runs the project's svelte-check. Its findings are merged later, since it runs beside our own analysis. */
export async function runSvelteCheck(pkg: PlannedPackage, seconds: number): Promise<Finding[]> {
	const { project, pathOf } = pkg;
	const { status, output, timedOut } = await run(
		[
			'node',
			binOf(project, 'svelte-check', 'svelte-check'),
			'--output',
			'machine-verbose',
			...flagsFor(project)
		],
		{
			cwd: project.dir,
			env: withoutCredentials(project.env),
			seconds,
			keepChars: limits.fileBytes
		}
	);
	// It exits with 1 for findings and for crashes alike, so only its closing line tells them apart.
	if (!/^\d+ COMPLETED /m.test(output) || !/^\d+ START /m.test(output)) {
		throw new GateError(
			`svelte-check ${timedOut ? 'timed out' : `did not finish (${status})`}.\n${lastLines(output, 10)}`.trim()
		);
	}

	const generated = await pkg.outputs.generated();
	return [...output.matchAll(/^\d+ (\{.*)$/gm)]
		.map(([, line]) => v.parse(diagnosticSchema, JSON.parse(line!)))
		.map((diagnostic) => ({ ...diagnostic, file: path.resolve(project.dir, diagnostic.filename) }))
		.filter(({ file }) => !generated.some((folder) => isUnder(relativePath(project.dir, file), folder)))
		.map(({ type, file, start, message, code, source }): Finding => {
			const lines = isFile(file) ? new Lines(readText(file)) : undefined;
			const name = typeof code === 'number' ? `TS${code}` : code;
			const warns = source === 'svelte' && type === 'WARNING';
			return {
				rule: warns ? 'compile-warning' : 'typecheck',
				code: name,
				severity: type === 'ERROR' ? 'error' : 'warning',
				message: `${(source === 'svelte' ? firstLine(message) : message.trim()).replace(/\.$/, '')}${name ? ` (${name})` : ''}.`,
				fix: 'Correct it; `svelte-check` shows the same.',
				file: pathOf(file),
				...lines?.pointAt(lines.offsetAt({ line: start.line + 1, column: start.character + 1 }))
			};
		});
}

function flagsFor(project: Project): string[] {
	const own = argumentsOfTool(scriptsOf(project), 'svelte-check');
	const flags = own.filter(
		(word, index) =>
			passedOn.test(word) ||
			(!word.startsWith('-') && /^[^=]+$/.test(own[index - 1] ?? '') && passedOn.test(own[index - 1]!))
	);
	const tsconfig = findTsconfig(project.dir, undefined);
	return tsconfig && !flags.some((flag) => flag.includes('tsconfig'))
		? [...flags, '--tsconfig', tsconfig]
		: flags;
}

/** Ours, and those of svelte-check that say something else. */
export function mergeFindings(ours: Finding[], theirs: Finding[]): Finding[] {
	const byLine = groupBy(ours, ({ file, line }) => `${file}\0${line}`);
	const repeats = (their: Finding, our: Finding): boolean =>
		(our.code !== undefined && our.code === their.code) ||
		// TypeScript's "cannot find module", where we say why.
		(their.code === 'TS2307' && our.column === their.column && our.severity === 'error');
	return [
		...ours,
		...theirs.filter(
			(their) => !byLine.get(`${their.file}\0${their.line}`)?.some((our) => repeats(their, our))
		)
	];
}
