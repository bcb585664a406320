// Minifies styles with the project's Lightning CSS, as Vite 8 does at the end of an app's build.
import path from 'node:path';
import parseValue from 'postcss-value-parser';
import semver from 'semver';
import { loadTool } from '../../../base/errors.ts';
import { findUp } from '../../../base/paths.ts';
import { Lines } from '../../../base/text.ts';
import { readLooseManifest } from '../../../project/manifest.ts';
import type { FileJob, JobsRequest } from '../facts.ts';
import { compileFor, traceBack } from './compile.ts';
import { compilerOf, requireFrom } from './compiler.ts';

export interface StyleJob extends FileJob {
	/** Where a component's styles start and end. Absent for a stylesheet. */
	range?: [number, number];
}

export interface RefusedStyle {
	file: string;
	offset?: number;
	message: string;
}

interface LightningCss {
	transform: (options: object) => unknown;
}

/** Lines and columns count from 1. */
interface MinifyError {
	message: string;
	loc: { line: number; column: number };
	data?: { type?: string };
}

const release = (major: number, minor = 0): number => (major << 16) | (minor << 8);

/** Vite 8's default `build.target`. */
const targets = {
	chrome: release(111),
	edge: release(111),
	firefox: release(114),
	safari: release(16, 4),
	ios_saf: release(16, 4)
};

const standardAtRule =
	/^@(-\w+-)?(charset|container|counter-style|font-face|font-feature-values|font-palette-values|import|keyframes|layer|media|namespace|page|position-try|property|scope|starting-style|supports|view-transition)$/i;

/** The project's own, or that of its Vite. An older one than Vite 8 takes would refuse newer CSS. */
function loadLightningCss(dirs: string[]): LightningCss | undefined {
	for (const dir of dirs) {
		const manifest = findUp([path.join('node_modules', 'lightningcss', 'package.json')], dir);
		if (manifest && semver.gte(readLooseManifest(manifest).version!, '1.30.0'))
			return requireFrom(dir)('lightningcss') as LightningCss;
	}
	return undefined;
}

/** Null if the project has no Lightning CSS. */
export function minifyStyles(request: JobsRequest<StyleJob> & { viteDir?: string }): RefusedStyle[] | null {
	const { toolchain, viteDir, jobs } = request;
	const minifier = loadTool('lightningcss', () =>
		loadLightningCss([...(viteDir ? [viteDir] : []), toolchain.dir])
	);
	if (!minifier) return null;
	return jobs.flatMap((job): RefusedStyle[] => {
		const { file, text, range } = job;
		const css = range ? text.slice(...range) : text;
		const failure = minifyErrorOf(minifier, css);
		if (!failure || needsPlugin(css)) return [];
		if (!range) return [{ file, offset: new Lines(text).offsetAt(failure.loc), message: failure.message }];

		// Only now is compiling worth it: that resolves `:global`, and drops the rules that match nothing.
		const compiled = compileFor('client', compilerOf(toolchain), job).css;
		const remaining = compiled?.code ? minifyErrorOf(minifier, compiled.code) : undefined;
		if (!remaining) return [];
		const { line, column } = remaining.loc;
		const offset = traceBack(compiled!.map, text, { line, column: Math.max(0, column - 1) });
		return [{ file, offset, message: remaining.message }];
	});
}

function minifyErrorOf(minifier: LightningCss, css: string): MinifyError | undefined {
	try {
		minifier.transform({ filename: 'style.css', code: Buffer.from(css), minify: true, targets });
		return undefined;
	} catch (error) {
		if (!(error instanceof Error && 'loc' in error)) throw error;
		const failure = error as Error & MinifyError;
		// Vite has inlined or hoisted every `@import` by then.
		return failure.data?.type === 'UnexpectedImportRule' ? undefined : failure;
	}
}

/** Whether the styles are written for Tailwind or PostCSS, which rewrite them before they are minified. */
function needsPlugin(css: string): boolean {
	let found = false;
	parseValue(css).walk(({ type, value }) => {
		if (type !== 'word' && type !== 'function') return;
		found ||= value
			.split(/[;{}]/)
			.some(
				(word) =>
					(word.startsWith('@') && !standardAtRule.test(word)) ||
					(type === 'function' && /^(theme|screen|source|prefix)$/.test(word))
			);
	});
	return found;
}
