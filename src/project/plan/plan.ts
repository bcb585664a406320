import path from 'node:path';
import { findUp, isFile, isFolder } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import { listSome } from '../../base/words.ts';
import type { Project } from '../project.ts';
import { packagerFlags, scriptsOf, stepsOfCommand, stepsOfScript } from '../scripts.ts';
import type { PackagerFlags, Step } from '../scripts.ts';
import { withoutChecks } from './checks.ts';
import { buildsSomething, isSafe, packagingScript, usualNames } from './choose-script.ts';

export interface Plan {
	/** Empty for a package that ships its source. */
	steps: Step[];
	/** `postpack`, where the steps include `prepack`: it undoes what that did to the work tree. */
	afterwards: Step[];
	/** One for each call of svelte-package. */
	packagers: PackagerFlags[];
	/** No step but sync and svelte-package, so what the build reads and writes is known. */
	known: boolean;
	/** What was chosen, as a value of the build option. */
	command?: string;
	/** For the log: what will run, and why. */
	description: string;
}

export interface PlanOptions {
	build?: string;
	typecheck?: boolean;
	'publish-dir'?: string;
}

/**
 * `needsBuild` says whether the manifest points at files that are not in the repository, and
 * `mayAssemble` whether a "package" script may write what is published, manifest and all.
 */
export function planBuild(
	project: Project,
	options: PlanOptions,
	needsBuild: boolean,
	mayAssemble = false
): Plan {
	const scripts = scriptsOf(project);
	const { steps: all, origin, command } = chooseSteps(project, options.build, needsBuild, mayAssemble);
	const steps = withoutChecks(all);
	const packagers = steps.flatMap((step) => packagerFlags(step) ?? []);
	if ((steps.length > 0 || options.typecheck) && needsSync(project, steps, packagers[0])) {
		// An earlier step may also write what syncing needs, so ours may fail unless nothing else would sync for the packager.
		const isNeeded = (packagers.length > 0 || options.typecheck) && !steps.some(syncs);
		steps.unshift({
			kind: 'sync',
			args: ['sync'],
			text: 'svelte-kit sync',
			script: steps[0]?.script,
			optional: isNeeded ? undefined : true
		});
	}
	const postpack = all.some(({ script }) => script === 'prepack')
		? withoutChecks(stepsOfScript(scripts, 'postpack'))
		: [];
	const afterwards = isSafe(postpack) ? postpack : [];
	const checks = all.filter(
		({ kind, text }) => kind === 'shell' && !steps.some((step) => step.text === text)
	);
	const without =
		checks.length > 0 ? `, without its checks (${listSome(checks.map(({ text }) => text))})` : '';
	const description = all.length
		? `building with ${origin}${without}: ${steps.map((step) => step.text).join(' && ')}`
		: origin;
	const known = [...steps, ...afterwards].every((step) => step.kind !== 'shell');
	return { steps, afterwards, packagers, known, command, description };
}

export const runCommand = ({ manager }: Project, script: string): string =>
	`${manager === 'yarn-classic' ? 'yarn' : manager} run ${script}`;

function chooseSteps(
	project: Project,
	option: string | undefined,
	needsBuild: boolean,
	mayAssemble: boolean
): { steps: Step[]; origin: string; command?: string } {
	const scripts = scriptsOf(project);
	if (option?.toLowerCase() === 'none') return { steps: [], origin: 'no build, as asked' };
	if (option) return { steps: stepsOfCommand(scripts, option), origin: 'the given command', command: option };

	const name =
		packagingScript(scripts) ??
		(needsBuild ? usualNames : mayAssemble ? ['package'] : []).find((usual) =>
			buildsSomething(scripts, usual)
		);
	if (name)
		return {
			steps: stepsOfScript(scripts, name),
			origin: `the "${name}" script`,
			command: runCommand(project, name)
		};
	const hasPackager = project.installed.has('@sveltejs/package');
	if (needsBuild && hasPackager && isFolder(path.join(project.dir, 'src', 'lib'))) {
		return {
			steps: stepsOfCommand({ ...scripts, commands: {} }, 'svelte-package'),
			origin: 'the packager, which no script calls',
			command: 'svelte-package'
		};
	}
	return {
		steps: [],
		origin: `no build, since ${needsBuild ? 'no script packages the library' : 'the package ships its source'}`
	};
}

export function findTsconfig(dir: string, flags: PackagerFlags | undefined): string | undefined {
	if (!flags?.tsconfig)
		return findUp(['tsconfig.json', 'jsconfig.json'], path.resolve(dir, flags?.input ?? 'src/lib'));
	const given = path.resolve(dir, flags.tsconfig);
	return isFile(given) ? given : undefined;
}

const syncs = ({ text }: Step): boolean => text.includes('svelte-kit sync');

/** Kit generates the tsconfig that the project's own extends, and a fresh clone lacks it. */
function needsSync(project: Project, steps: Step[], flags: PackagerFlags | undefined): boolean {
	if (!project.installed.has('@sveltejs/kit') || (steps[0] && syncs(steps[0]))) return false;
	return [findTsconfig(project.dir, flags), findTsconfig(project.dir, undefined)].some(
		(file) => file !== undefined && /\.svelte-kit\/|\$app\/tsconfig/.test(readText(file))
	);
}
