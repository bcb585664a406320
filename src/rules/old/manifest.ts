import { isUnder, normalise } from '../../base/paths.ts';
import { consumerFields, declares } from '../../project/manifest.ts';
import { stepsOfScript } from '../../project/scripts.ts';
import type { Model, Problem } from './rule.ts';

/** Commands whose package has another name, for when nothing is installed to ask. */
const commandPackages: Record<string, string> = {
	'svelte-kit': '@sveltejs/kit',
	'svelte-package': '@sveltejs/package',
	tsc: 'typescript',
	playwright: '@playwright/test',
	panda: '@pandacss/dev',
	husky: 'husky'
};

export function installScriptProblems(model: Model): Problem[] {
	const { scripts = {} } = model.manifest;
	// pinst renames the install scripts while the package is packed.
	if (/\bpinst\b/.test(`${scripts.prepack} ${scripts.prepublishOnly}`)) return [];
	return stepsOfScript({ commands: scripts, underYarn: false }, 'install').flatMap((step): Problem[] => {
		// `a || true` and the like are written to survive.
		const lacking = /\|\||\bif\b/.test(step.text)
			? undefined
			: step.text
					.split(/&&|;/)
					.map((command) => missingTool(model, command))
					.find(Boolean);
		if (!lacking) return [];
		return [
			{
				fault: 'install-script-dev-tool',
				message: `This runs on every consumer's install and needs ${lacking}, so the install fails.`,
				fix: 'Move it to the "prepare" script, which does not run for consumers.',
				at: { key: ['scripts', step.script ?? 'install'] }
			}
		];
	});
}

function missingTool({ manifest, installed, packed }: Model, line: string): string | undefined {
	const [, launcher, rest = ''] = /^(?:\w+=\S*\s+)*(npx\s+|pnpm exec\s+)?(.*)/.exec(line.trim())!;
	const [command = '', argument = ''] = rest.split(/\s+/);
	if (command === 'node' && /^[\w.][\w./-]*$/.test(argument)) {
		const isPacked = ['', '.js', '/index.js'].some((ending) => packed.has(normalise(argument + ending)));
		return isPacked ? undefined : `${argument}, which is not published`;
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
		? `\`${command}\` from ${name}, which consumers do not get`
		: undefined;
}

export function localDependencyProblems({ manifest, packed, privatePackages }: Model): Problem[] {
	const bundled = manifest.bundleDependencies ?? manifest.bundledDependencies;
	return consumerFields.flatMap((field) =>
		Object.entries(manifest[field] ?? {}).flatMap(([name, range]): Problem[] => {
			if (bundled === true || (Array.isArray(bundled) && bundled.includes(name))) return [];
			const common = { cause: name, at: { key: [field, name] } };
			if (field === 'dependencies' && privatePackages.includes(name)) {
				return [
					{
						...common,
						fault: 'dependency-local:private',
						message: `${name} is a private package of this workspace, so consumers cannot install it.`,
						fix: 'Publish it, or move its code into this package.'
					}
				];
			}
			const isVendored =
				range.startsWith('file:') &&
				[...packed].some((file) => isUnder(file, normalise(range.slice('file:'.length))));
			if (isVendored || !/^(workspace|catalog|file|link|portal|patch):|^(\.\.?|~)?\//.test(range)) return [];
			const rewritable = /^(workspace|catalog):/.test(range)
				? ', or publish with a package manager that rewrites it'
				: '';
			return [
				{
					...common,
					fault: 'dependency-local',
					message: `${name} would be published as \`${range}\`, which means nothing outside this repository, so installs fail.`,
					fix: `Write a version range${rewritable}.`
				}
			];
		})
	);
}

export function lfsPointerProblems({ lfsPointers }: Model): Problem[] {
	return lfsPointers.map((file) => ({
		fault: 'lfs-pointer',
		cause: 'lfs',
		message:
			'This is a Git LFS pointer, so a release from this checkout would have its text in place of the file.',
		fix: 'Set `lfs: true` on actions/checkout, or run `git lfs pull`.',
		at: { file }
	}));
}
