// Which of a package's scripts makes what is published.
import { packagerFlags, stepsOfScript } from '../scripts.ts';
import type { Scripts, Step } from '../scripts.ts';
import { withoutChecks } from './checks.ts';

/** Where several scripts would do, the first of these is taken. */
export const usualNames = [
	'package',
	'prepack',
	'build:package',
	'build:lib',
	'build',
	'prepublishOnly',
	'prepare'
];

interface Candidate {
	name: string;
	steps: Step[];
	/** How many of its steps may add to what the packager writes. */
	additions: number;
}

export const buildsSite = ({ text }: Step): boolean =>
	/\b(vite build|astro build|vitepress|storybook|build-storybook)\b/.test(text);

export const writesManifest = ({ text, script = '' }: Step): boolean =>
	/package.?json|manifest/i.test(`${script} ${text}`);

const mayWrite = (step: Step): boolean =>
	step.kind === 'package' ||
	(step.kind === 'shell' && !buildsSite(step) && !/^(echo [^>]*$|husky\b)/.test(step.text));

/** Whether the script may run unasked, and does more than check. */
export function buildsSomething(scripts: Scripts, name: string): boolean {
	const steps = stepsOfScript(scripts, name);
	return isSafe(steps) && withoutChecks(steps).some(({ kind }) => kind !== 'sync');
}

/** The smallest script that calls svelte-package and has all the steps that prepare or finish its output. */
export function packagingScript(scripts: Scripts): string | undefined {
	const all = Object.keys(scripts.commands).flatMap((name) => candidateOf(scripts, name) ?? []);
	const usual = usualNames.flatMap((name) => all.filter((candidate) => candidate.name === name));
	const others = all.filter(({ name }) => !isHook(name, scripts));
	const named = others.filter(
		({ name }) =>
			/build|pack|dist|lib|bundle|compile|make/.test(name) && !/docs|site|demo|dev|test/.test(name)
	);
	const [best] = ([usual, named].find((list) => list.length > 0) ?? others.slice(0, 1)).toSorted(
		(a, b) => b.additions - a.additions || Number(a.steps.some(buildsSite)) - Number(b.steps.some(buildsSite))
	);
	return best && (others.find((part) => leavesOnlyAnotherPackage(part, best)) ?? best).name;
}

function candidateOf(scripts: Scripts, name: string): Candidate | undefined {
	const written = stepsOfScript(scripts, name);
	const steps = withoutChecks(written);
	const packager = steps.findIndex((step) => packagerFlags(step));
	if (packager < 0 || !isSafe(written)) return undefined;
	// In a script that also builds a site, what comes before that is taken to be for the site.
	const site = steps.slice(0, packager).findLastIndex(buildsSite);
	// A script that packages twice, as through `npm test`, adds nothing by it.
	const additions = new Set(
		steps
			.slice(site + 1)
			.filter(mayWrite)
			.map(({ text }) => text)
	).size;
	return { name, steps, additions };
}

/** Whether `part` assembles a package, and the rest of `whole` assembles a second one elsewhere. */
function leavesOnlyAnotherPackage(part: Candidate, whole: Candidate): boolean {
	const rest = whole.steps.filter(
		({ script, text }) => !part.steps.some((step) => step.script === script && step.text === text)
	);
	const outputs = part.steps.flatMap((step) => packagerFlags(step)?.output ?? []);
	const usesOutput = ({ text }: Step): boolean =>
		text.split(/[\s"'=/\\]/).some((word) => outputs.some((output) => output.split('/')[0] === word));
	return (
		part.steps.length + rest.length === whole.steps.length &&
		part.steps.some(writesManifest) &&
		rest.some(writesManifest) &&
		!rest.some(usesOutput)
	);
}

export const isHook = (name: string, { commands }: Scripts): boolean =>
	/^(pre|post)/.test(name) && Object.hasOwn(commands, name.replace(/^(pre|post)/, ''));

/** A script that releases, packs, deploys or never ends is not run unasked. */
export function isSafe(steps: Step[]): boolean {
	const releases =
		/\b(publish|deploy|release-it|semantic-release|bumpp|gh-pages)(\s|$)|\bgit (push|commit|tag)\b|\b(npm|pnpm|yarn|changeset) version\b|\b(npm|pnpm|yarn|bun pm) pack(\s|$)|\bvsce\b/;
	const endless = /--watch\b|\bvite dev\b/;
	return (
		steps.length > 0 &&
		!steps.some((step) => packagerFlags(step)?.watch || releases.test(step.text) || endless.test(step.text))
	);
}
