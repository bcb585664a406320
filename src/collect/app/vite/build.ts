// A client build of the app, in memory.
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../../base/errors.ts';
import { closure } from '../../../base/lists.ts';
import { contains } from '../../../base/paths.ts';
import { splitSpecifier } from '../../files/resolve.ts';
import type { AppPlan } from '../plan.ts';
import { appConfig } from './config.ts';
import type { Output, Plugin } from './types.ts';

export interface BuildError {
	message: string;
	/** The module that failed, and then those that lead to it, nearest first. Empty if Vite names none. */
	files: string[];
	line?: number;
}

interface BundlerError {
	message: string;
	id?: string;
	loc?: { file?: string; line: number };
	/** Rolldown's errors come in a list. */
	errors?: BundlerError[];
}

export async function buildClient(
	plan: AppPlan,
	target: 'page' | 'production',
	source: string
): Promise<{ output: Output[]; errors: BuildError[] }> {
	const input = path.join(plan.dir, `${target}.js`);
	fs.writeFileSync(input, source);
	const importers = new Map<string, string[]>();
	const graph: Plugin = {
		name: 'svelte-gate:graph',
		enforce: 'post',
		// Other rules report the package's imports that nothing resolves. An example with one fails in the page, by itself.
		resolveId: (id, importer) =>
			importer && !/^(\0|vite\/)/.test(id) && (target === 'page' || contains(plan.release, importer))
				? { id, external: true }
				: undefined,
		moduleParsed({ id, importedIds, dynamicallyImportedIds }) {
			for (const imported of [...importedIds, ...dynamicallyImportedIds])
				importers.set(imported, [...(importers.get(imported) ?? []), id]);
		}
	};
	const { vite, config } = await appConfig(plan, target, graph);
	const bundler = {
		input,
		shimMissingExports: target === 'page',
		...(vite.transformWithOxc && { tsconfig: false }),
		output: { sourcemapExcludeSources: true }
	};
	const build = {
		write: false,
		target: 'esnext',
		assetsDir: '',
		// Minifying finds nothing but what `style-unminifiable` reports, and takes long.
		minify: false,
		cssMinify: false,
		modulePreload: false,
		reportCompressedSize: false,
		sourcemap: target === 'page' && 'hidden',
		[vite.transformWithOxc ? 'rolldownOptions' : 'rollupOptions']: bundler
	};
	try {
		return { output: (await vite.build({ ...config, build, worker: { format: 'es' } })).output, errors: [] };
	} catch (error) {
		return { output: [], errors: describeErrors(error, importers) };
	}
}

export function describeErrors(error: unknown, importers = new Map<string, string[]>()): BuildError[] {
	const { errors = [error as BundlerError] } = error as BundlerError;
	return errors.map((each) => describeError(each, importers));
}

function describeError(error: BundlerError, importers: ReadonlyMap<string, string[]>): BuildError {
	const message = stripVTControlCharacters(messageOf(error.message));
	// For an import that does not resolve, only the message names the importer.
	const id = error.id ?? error.loc?.file ?? /import ".+?" from "(.+?)"/.exec(message)?.[1];
	const ids = id
		? closure([id, splitSpecifier(id).name], (each) => importers.get(each)?.toSorted() ?? [])
		: [];
	return {
		message,
		files: [...ids].map((each) => path.normalize(splitSpecifier(each).name)),
		line: error.loc?.line
	};
}
