import { candidatePaths } from '../../base/resolve.ts';
import type { Model } from '../../collect/files/model.ts';
import { declares } from '../../project/manifest.ts';
import { stepsOfScript } from '../../project/scripts.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'install-script-dev-tool',
	summary: 'An install script needs a dev dependency or an unpublished file.',
	why: "It runs on consumers' machines, where the install then fails.",
	fix: 'Move it to `prepare`.',
	variants: { usual: error('Whoever installs the package with its scripts') },
	needs: ['files'],
	check({ files }) {
		const { scripts = {} } = files.manifest;
		// pinst renames the install scripts while the package is packed.
		if (/\bpinst\b/.test(`${scripts.prepack} ${scripts.prepublishOnly}`)) return [];
		const steps = stepsOfScript({ commands: scripts, underYarn: false }, 'install');
		return steps.flatMap(({ text, script = 'install' }) => {
			// `a || true` and the like are allowed to fail.
			if (/\|\||\bif\b/.test(text)) return [];
			const missing = text
				.split(/&&|;/)
				.map((command) => missingTool(files, command))
				.find(Boolean);
			if (!missing) return [];
			const { name, provider } = missing;
			const needed = provider
				? `\`${name}\` from ${provider}, which consumers do not get`
				: `${name}, which is not published`;
			return {
				subject: name,
				message: `This runs on every consumer's install and needs ${needed}, so the install fails.`,
				fix: 'Move it to the "prepare" script, which does not run for consumers.',
				at: { key: ['scripts', script] }
			};
		});
	}
});

/** Commands whose package has another name, for when that package is not installed. */
const commandPackages: Record<string, string> = {
	'svelte-kit': '@sveltejs/kit',
	'svelte-package': '@sveltejs/package',
	tsc: 'typescript',
	playwright: '@playwright/test',
	panda: '@pandacss/dev',
	husky: 'husky'
};

/** The file, or the command and its package, that a command line needs and consumers do not get. */
function missingTool(
	{ manifest, installed, packed }: Model,
	line: string
): { name: string; provider?: string } | undefined {
	const [, launcher, rest = ''] = /^(?:\w+=\S*\s+)*(npx\s+|pnpm exec\s+)?(.*)/.exec(line.trim())!;
	const [command = '', argument = ''] = rest.split(/\s+/);
	if (command === 'node' && /^[\w.][\w./-]*$/.test(argument)) {
		const isPacked = candidatePaths(argument, 'require').some((file) => packed.has(file));
		return isPacked ? undefined : { name: argument };
	}
	const provider = [...installed].find(
		([, { bin }]) => typeof bin === 'object' && Object.hasOwn(bin, command)
	)?.[0];
	const name =
		provider ??
		(Object.hasOwn(commandPackages, command)
			? commandPackages[command]
			: manifest.devDependencies?.[command] !== undefined
				? command
				: undefined);
	// npx downloads what is missing, but only finds a package that is named like its command.
	if (launcher?.startsWith('npx') && name === command) return undefined;
	return name && !declares(manifest, name) && !/^(npm|node|pnpm|yarn|bun)$/.test(command)
		? { name: command, provider: name }
		: undefined;
}
