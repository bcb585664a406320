// The scripts that did not run, and could write a file that is missing.
import path from 'node:path';
import { isFile, statOf } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import { packagerFlags, scriptsOf, stepsOfScript } from '../scripts.ts';
import { withoutChecks } from './checks.ts';
import { buildsSite, buildsSomething, isHook, writesManifest } from './choose-script.ts';
import { runCommand } from './plan.ts';
import type { PlannedPackage } from './planned-package.ts';

export interface Writer {
	script: string;
	/** A value for the build option, which runs the script as well. */
	build: string;
	/** Whether the script, or a file that it runs, names the file, or its kind where none of that kind was built. */
	isLikely: boolean;
}

const largestScriptBytes = 200_000;

const kinds: [file: RegExp, script: RegExp][] = [
	[/\.d\.[cm]?ts$/, /\b(types|typings|dts|tsc|sveld|emitDts)\b|\.d\.ts/],
	[/\.css$/, /\b(s?css|sass|postcss|tailwind(css)?|styles?)\b/]
];

/** Gives the scripts for a file, the likeliest first. */
export function possibleWriters(
	{ project, plan }: PlannedPackage,
	packed: string[],
	isAssembled: boolean
): (file: string) => Writer[] {
	const scripts = scriptsOf(project);
	const isForOtherWork =
		/^(dev|start|serve|preview|clean|format|fmt|setup|release|(pre|post)?install|postpack)\b/;
	const candidates = Object.keys(scripts.commands)
		.filter((script) => !isForOtherWork.test(script) && !isHook(script, scripts))
		.filter((script) => buildsSomething(scripts, script))
		.flatMap((script) => {
			const steps = withoutChecks(stepsOfScript(scripts, script));
			const added = steps.filter(
				(step) =>
					step.kind !== 'sync' &&
					!(plan.packagers.length > 0 && buildsSite(step)) &&
					!plan.steps.some(({ text }) => text === step.text)
			);
			// A second manifest is another package's.
			if (added.length === 0 || (isAssembled && added.some(writesManifest))) return [];
			const lines = added.map(({ text }) => text).join(' ');
			const before = steps.some((step) => packagerFlags(step)) ? undefined : plan.command;
			const build = [before ?? [], runCommand(project, script)].flat().join(' && ');
			return { script, build, text: [script, lines, ...filesRunBy(project.dir, lines)].join('\n') };
		});

	return (file) => {
		const [ending, kind] = kinds.find(([name]) => name.test(file)) ?? [];
		const likelyScore = ending && packed.some((each) => ending.test(each)) ? 4 : 2;
		const scoreOf = ({ script, text }: (typeof candidates)[number]): number =>
			(text.includes(file.replace(/(?<=.)\*.*/, '')) ? 4 : 0) +
			(kind?.test(text) ? 2 : 0) +
			(/build|gen|pack|compile|bundle|make|prepare|dist/.test(script) ? 1 : 0);
		return candidates
			.filter(scoreOf)
			.sort((a, b) => scoreOf(b) - scoreOf(a))
			.map((each) => ({ script: each.script, build: each.build, isLikely: scoreOf(each) >= likelyScore }));
	};
}

/** The text of the project's own programs, as in `node scripts/types.js`. */
function filesRunBy(dir: string, line: string): string[] {
	return [...line.matchAll(/\b(?:node|bun|tsx|sh|bash) +(?:-\S+ +)*([\w./-]+)/g)]
		.flatMap(([, name]) => ['', '.js', '.ts'].map((ending) => path.join(dir, name! + ending)))
		.filter((file) => isFile(file) && statOf(file)!.size < largestScriptBytes)
		.map((file) => readText(file));
}
