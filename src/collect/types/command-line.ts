// The part of the check that a TypeScript without the classic API can do.
import fs from 'node:fs';
import path from 'node:path';
import { withScratchFolder } from '../../base/cleanup.ts';
import { GateError, unloadableTool } from '../../base/errors.ts';
import { kindOf } from '../../base/file-kinds.ts';
import { findUp, isFile, relativePath } from '../../base/paths.ts';
import { run, withoutCredentials } from '../../base/process/run.ts';
import type { Exit } from '../../base/process/run.ts';
import { readText } from '../../base/text.ts';
import { lastLines } from '../../base/words.ts';
import { readLooseManifest } from '../../project/manifest.ts';
import type { TypeScriptOptions } from '../typescript/process.ts';
import { kindOfCode } from './codes.ts';
import type { Examination, TypeDiagnostic } from './evidence.ts';
import { isGlobal } from './protocol.ts';
import type { ConsumerView } from './protocol.ts';

const diagnosticLine = /^(.+)\((\d+),(\d+)\): error TS(\d+): /gm;

/** Finds the names that the package's declarations use and nothing declares. */
export function examineByCommand(
	tsc: string,
	{ dir, home, roots, packed, present, absent }: ConsumerView,
	{ env, seconds }: TypeScriptOptions
): Promise<Examination> {
	const compilerOptions = {
		strict: true,
		noEmit: true,
		target: 'esnext',
		module: 'esnext',
		moduleResolution: 'bundler',
		skipDefaultLibCheck: true,
		types: []
	};
	const files = [
		...roots.map((file) => path.join(dir, file)),
		...present.filter(isGlobal).flatMap((name) => mainDeclarationOf(name, home) ?? [])
	];
	const runTsc = (...args: string[]): Promise<Exit> =>
		run([process.execPath, tsc, ...args], { cwd: dir, env: withoutCredentials(env), seconds });
	return withScratchFolder(async (scratch) => {
		const config = path.join(scratch, 'tsconfig.json');
		fs.writeFileSync(config, JSON.stringify({ compilerOptions, files }));
		const { status, output } = await runTsc('--project', config, '--pretty', 'false');
		const lines = [...output.matchAll(diagnosticLine)];
		if (typeof status !== 'number' || (status !== 0 && lines.length === 0)) {
			const bare = await runTsc('--version');
			if (bare.status !== 0 && !bare.timedOut)
				throw unloadableTool(
					'TypeScript',
					/^\w*Error\b.*/m.exec(bare.output)?.[0] ?? `\`tsc --version\` failed (${bare.status})`
				);
			throw new GateError(
				`tsc could not check the declarations (${status}).\n${lastLines(output, 10)}`.trim()
			);
		}

		const own = new Set(packed.filter((file) => kindOf(file) === 'declaration'));
		const diagnostics = lines.flatMap(([, name, line, column, code]): TypeDiagnostic[] => {
			const file = relativePath(dir, path.resolve(dir, name!));
			if (!own.has(file) || kindOfCode(Number(code)) !== 'name') return [];
			const text = readText(path.join(dir, file));
			const offset = text
				.split('\n', Number(line) - 1)
				.reduce((sum, { length }) => sum + length + 1, Number(column) - 1);
			const subject = /^[\p{ID_Continue}$]+/u.exec(text.slice(offset))?.[0];
			return subject ? [{ kind: 'name', file, offset, subject }] : [];
		});
		return { diagnostics, values: {}, names: {}, mismatchedProps: [], unavailable: absent };
	});
}

/** The config lies in a scratch folder, from where `types` would find no package. */
function mainDeclarationOf(name: string, home: string): string | undefined {
	const manifest = findUp([`node_modules/${name}/package.json`], home);
	if (!manifest) return undefined;
	const { types } = readLooseManifest(manifest) as { types?: string };
	const file = path.join(path.dirname(manifest), types || 'index.d.ts');
	return [file, `${file}.d.ts`].find(isFile);
}
