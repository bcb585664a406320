// From a stack trace to whose code it was, and to a place in the shipped files.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { remember } from '../../base/lists.ts';
import { contains, relativePath, toPosix } from '../../base/paths.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { Lines, readText } from '../../base/text.ts';
import type { Position } from '../../base/text.ts';
import { firstLine, shorten } from '../../base/words.ts';
import type { AppPlan } from '../app/plan.ts';
import { scratchOf } from '../app/reuse/protocol.ts';
import type { Analyser } from '../files/analyser.ts';
import type { Model } from '../files/model.ts';
import type { Throw } from './evidence.ts';
import type { Thrown } from './protocol.ts';

export interface Frame extends Position {
	/** Relative to the packed folder, if it is the package's. */
	file: string;
	owner: 'package' | 'dependency' | 'example';
}

/** With the built-in loader, each place costs a compilation. Past this many, a finding names the file alone. */
const mostCompilations = 100;

/** Svelte's own code, which only passes a call on. */
const isFramework = (file: string): boolean => /[\\/]node_modules[\\/](svelte|vite)[\\/]/.test(file);

/** A line that starts with a dot continues the one before. */
const statementBreak = /[;{}]|=>|\n(?!\s*\??\.)/;

export class Frames {
	readonly model: Model;
	/** Where the package's files were loaded from. */
	readonly dir: string;
	readonly app?: AppPlan;
	private readonly analyser: Analyser;
	private readonly offsets = new Map<string, Promise<number | undefined>>();

	constructor(model: Model, dir: string, analyser: Analyser, app?: AppPlan) {
		this.model = model;
		this.dir = dir;
		this.analyser = analyser;
		this.app = app;
	}

	/** Innermost first. */
	of(stack: string): Frame[] {
		const lines = stack.matchAll(
			/^\s+at (?:async |.*? \()?(file:\/\/.+?|(?:\/|\\\\|[A-Za-z]:[\\/]).+?):(\d+):(\d+)\)?$/gm
		);
		return [...lines].flatMap(([, place, line, column]) => {
			const file = path.normalize(place!.startsWith('file:') ? fileURLToPath(place!) : place!);
			return isFramework(file) || this.isOurs(file)
				? []
				: this.at(file, { line: Number(line), column: Number(column) });
		});
	}

	/** The gate's bundle and the app's own files. The README's examples lie in a folder of their own. */
	private isOurs(file: string): boolean {
		return [path.dirname(bundleFile('cli.js')), this.app?.dir].includes(path.dirname(file));
	}

	at(file: string, position: Position): Frame {
		const shipped = relativePath(this.dir, file);
		if (this.model.facts.has(shipped)) return { ...position, file: shipped, owner: 'package' };
		// A workspace's package is linked, and so lies outside node_modules.
		const isInstalled =
			/[\\/]node_modules[\\/]/.test(file) ||
			this.app?.dependencies.some((name) => contains(this.model.installed.get(name)!.dir, file));
		return { ...position, file, owner: isInstalled || !this.app ? 'dependency' : 'example' };
	}

	/** The package's innermost frame, unless an example's own code comes before it. */
	blamed(stack: string): (Frame & { inDependency: boolean }) | undefined {
		const frames = this.of(stack);
		const frame = frames.find(({ owner }) => owner !== 'dependency');
		return frame?.owner === 'package' ? { ...frame, inDependency: frame !== frames[0] } : undefined;
	}

	/** Whether a shipped file imports the app's environment variables, which are all empty here. */
	readsEnvironment(file: string): boolean {
		return (this.model.edgesFrom.get(file) ?? []).some(({ specifier }) => /^\$(app\/)?env\//.test(specifier));
	}

	textOf(file: string): string {
		return readText(path.join(this.dir, file));
	}

	/** `name` is a variable that the frame is about. V8 may point at the start of its statement, or at a later part of it, such as a member. */
	async placeOf(frame: Frame, name?: string): Promise<{ file: string; offset?: number }> {
		const { file } = frame;
		const text = this.textOf(file);
		const offset = await this.offsetOf(frame, text);
		if (offset === undefined || !name) return { file, offset };
		const word = new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$&')}(?![\\w$])`);
		const after = text.slice(offset, offset + 200).search(word);
		const statement = text
			.slice(Math.max(0, offset - 200), offset + 1)
			.split(statementBreak)
			.at(-1)!;
		const before = after === 0 ? -1 : statement.search(word);
		return {
			file,
			offset: before >= 0 ? offset + 1 - statement.length + before : offset + Math.max(0, after)
		};
	}

	private async offsetOf({ file, line, column }: Frame, text: string): Promise<number | undefined> {
		const { analyser, offsets } = this;
		if (line === 0) return undefined;
		if (this.app || !this.model.facts.get(file)!.serverCode)
			return new Lines(text).offsetAt({ line, column });
		const key = JSON.stringify([file, line, column]);
		if (!offsets.has(key) && offsets.size >= mostCompilations) return undefined;
		return remember(offsets, key, async () => {
			const [options] = await analyser.compileOptions([path.join(this.dir, file)]);
			const request = { toolchain: analyser.toolchain, job: { file, text, options: options! }, line, column };
			return (await analyser.ask('traceServerCode', request, `compiling ${file}`)) ?? undefined;
		});
	}

	/** Reads V8's message, so that no rule has to. */
	classify({ name, message }: Thrown): Omit<Throw, 'file' | 'offset'> {
		const line = this.withoutScratchPaths(
			// Svelte's own errors give their code on a line of its own.
			firstLine(message.replace(/^(\w+)\n/, '$1: '))
				.replace(/\(0 , (__vite_ssr_import_\d+__\.[\w$]+)\)/g, '$1')
				.replace(/__vite_ssr_import_\d+__\./g, '')
		);
		const text = shorten(`${name}: ${line}`, 300).replace(/\.$/, '');
		const notDefined = name === 'ReferenceError' ? /^(\S+) is not defined$/.exec(line)?.[1] : undefined;
		if (notDefined) return { kind: 'not-defined', name: notDefined, text };
		const notInitialized = /^Cannot access '(.+)' before initialization/.exec(line)?.[1];
		if (notInitialized && name === 'ReferenceError')
			return { kind: 'not-initialized', name: notInitialized, text };
		return {
			kind: /of undefined|is not a (function|constructor)/.test(line) ? 'missing-member' : 'other',
			name,
			text
		};
	}

	/** The app's folder has another name in each run. On Windows, Vite writes it with forward slashes. */
	withoutScratchPaths(text: string): string {
		const folders = this.app
			? [
					this.dir,
					path.relative(this.app.dir, this.dir),
					scratchOf(this.app),
					path.relative(scratchOf(this.app), this.dir)
				]
			: [];
		return folders
			.flatMap((folder) => [folder + path.sep, `${toPosix(folder)}/`])
			.reduce((rest, folder) => rest.replaceAll(folder, ''), text);
	}
}
