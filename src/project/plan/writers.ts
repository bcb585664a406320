// The scripts that did not run, and could write a file that is missing.
import path from 'node:path';
import { isFile, relativePath, statOf } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import { readPackage } from '../manifest.ts';
import type { Package } from '../manifest.ts';
import type { Manager } from '../project.ts';
import { packagerFlags, scriptsOf, stepsOfScript } from '../scripts.ts';
import type { Step } from '../scripts.ts';
import { withoutChecks } from './checks.ts';
import { buildsSite, buildsSomething, isHook, writesManifest } from './choose-script.ts';
import { runCommand } from './plan.ts';
import type { PlannedPackage } from './planned-package.ts';

export interface Writer {
	script: string;
	/** Whether it is a script of the monorepo's root. */
	isInRoot: boolean;
	/** A value for the build option, which runs the script as well. */
	build: string;
	/** Whether the script, or a file that it runs, names the file, or its kind where none of that kind was built. */
	isLikely: boolean;
}

interface Candidate extends Pick<Writer, 'script' | 'isInRoot'> {
	command: string;
	steps: Step[];
	/** Its name, its commands and the programs that they run. */
	text: string;
}

const largestScriptBytes = 200_000;

const kinds: [file: RegExp, script: RegExp][] = [
	[/\.d\.[cm]?ts$/, /\b(types|typings|dts|tsc|sveld|emitDts)\b|\.d\.ts/],
	[/\.css$/, /\b(s?css|sass|postcss|tailwind(css)?|styles?)\b/]
];

const isForOtherWork = /^(dev|start|serve|preview|clean|format|fmt|setup|release|install|postpack|test)\b/;
const writesNothingToShip = /^(husky|svelte-kit sync)\b/;
/** The members' own scripts are candidates already. */
const runsMembers =
	/\b(turbo|nx|lerna)\b|\b(npm|pnpm|yarn|bun) (.* )?(-[rF]|--recursive|--filter|-*workspaces?)\b/;

const inFolder: Record<Manager, (folder: string) => string> = {
	npm: (folder) => `npm --prefix ${folder}`,
	pnpm: () => 'pnpm -w',
	yarn: (folder) => `yarn --cwd ${folder}`,
	'yarn-classic': (folder) => `yarn --cwd ${folder}`,
	bun: (folder) => `bun --cwd=${folder}`
};

/** Gives the scripts for a file, the likeliest first. A `source` is read by the build, so its script must run before. */
export function possibleWriters(
	pkg: PlannedPackage,
	packed: string[],
	isAssembled: boolean
): (file: string, role?: 'source') => Writer[] {
	const { project, plan, member } = pkg;
	const rootDir = member.workspace?.dir ?? project.dir;
	const hasRoot = rootDir !== project.dir && isFile(path.join(rootDir, 'package.json'));
	const candidates = [project, ...(hasRoot ? [readPackage(rootDir)] : [])].flatMap((owner) =>
		candidatesIn(owner, pkg, isAssembled)
	);

	return (file, role) => {
		const [ending, kind] = kinds.find(([name]) => name.test(file)) ?? [];
		const likelyScore = ending && packed.some((each) => ending.test(each)) ? 4 : 2;
		const named = file.replace(role ? /\*.*|\.[jt]s$/ : /(?<=.)\*.*/, '');
		const scoreOf = ({ script, text }: Candidate): number =>
			(text.includes(named) ? 4 : 0) +
			(kind?.test(text) ? 2 : 0) +
			(/build|gen|pack|compile|bundle|make|prepare|dist/.test(script) ? 1 : 0);
		const buildWith = ({ command, steps, isInRoot }: Candidate): string => {
			const isWhole = !isInRoot && steps.some((step) => packagerFlags(step));
			if (isWhole || !plan.command) return command;
			return role ? `${command} && ${plan.command}` : `${plan.command} && ${command}`;
		};
		// Of two that point to the file, the smaller has fewer other effects.
		const sizeOf = (each: Candidate): number => (scoreOf(each) > 1 ? each.steps.length : 0);
		return candidates
			.filter(scoreOf)
			.sort((a, b) => scoreOf(b) - scoreOf(a) || +a.isInRoot - +b.isInRoot || sizeOf(a) - sizeOf(b))
			.map((each) => ({
				script: each.script,
				isInRoot: each.isInRoot,
				build: buildWith(each),
				isLikely: scoreOf(each) >= likelyScore
			}));
	};
}

export const nameOfWriter = ({ script, isInRoot }: Writer): string =>
	`"${script}"${isInRoot ? " of the monorepo's root" : ''}`;

function candidatesIn(owner: Package, { project, plan }: PlannedPackage, isAssembled: boolean): Candidate[] {
	const { manager, dir } = project;
	const isInRoot = owner.dir !== dir;
	const scripts = scriptsOf({ manifest: owner.manifest, manager });
	const hasLibraryBuild = plan.packagers.length > 0 || isAssembled || isInRoot;
	return Object.keys(scripts.commands)
		.filter((script) => !isForOtherWork.test(script) && !isHook(script, scripts))
		.filter((script) => buildsSomething(scripts, script))
		.flatMap((script) => {
			const steps = withoutChecks(stepsOfScript(scripts, script));
			const added = steps.filter(
				(step) =>
					step.kind !== 'sync' &&
					!writesNothingToShip.test(step.text) &&
					!(hasLibraryBuild && buildsSite(step)) &&
					!(isInRoot ? runsMembers.test(step.text) : plan.steps.some(({ text }) => text === step.text))
			);
			// A second manifest is another package's.
			if (added.length === 0 || (isAssembled && added.some(writesManifest))) return [];
			const command = isInRoot
				? `${inFolder[manager](relativePath(dir, owner.dir))} run ${script}`
				: runCommand(project, script);
			if (plan.steps.some(({ text }) => text === command)) return [];
			return { script, isInRoot, command, steps, text: `${script}\n${textOfSteps(owner.dir, added)}` };
		});
}

/** The commands, with the text of the project's own programs, as in `node scripts/types.js`. */
export function textOfSteps(dir: string, steps: Step[]): string {
	const line = steps.map(({ text }) => text).join(' ');
	const programs = [...line.matchAll(/\b(?:node|bun|tsx|sh|bash) +(?:-\S+ +)*([\w./-]+)/g)]
		.flatMap(([, name]) => ['', '.js', '.ts'].map((ending) => path.join(dir, name! + ending)))
		.filter((file) => isFile(file) && statOf(file)!.size < largestScriptBytes)
		.map((file) => readText(file));
	return [line, ...programs].join('\n');
}
