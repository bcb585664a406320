import { isKitModule } from '../../collect/files/model.ts';
import { lookUp, moduleOf } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { filesRunBy, obstaclesOf } from '../../collect/files/server-entries.ts';
import type { Model, Problem } from './rule.ts';

/** Entries that need no compiler, and are still offered to Svelte's tooling alone. */
export function plainEntryProblems(model: Model): Problem[] {
	const { manifest, facts, edgesFrom, installed } = model;
	const closed = model.entries.filter(
		({ file, subpath, target }) =>
			subpath !== '.' &&
			!target.value.includes('*') &&
			target.conditions.includes('svelte') &&
			facts.get(file)?.kind === 'module' &&
			!lookUp(manifest, subpath, ['node', 'import', 'browser'])
	);
	if (closed.length === 0) return [];

	const obstacles = obstaclesOf(model);
	const mayNeedSvelte = (edge: Edge): boolean => {
		const { kind, specifier, resolution } = edge;
		if (kind === 'type') return false;
		if (resolution.kind !== 'package') return resolution.kind !== 'provided' && !isPlain(moduleOf(edge));
		const dependency = installed.get(resolution.name);
		return isKitModule(specifier) || !dependency || dependency.peerDependencies?.svelte !== undefined;
	};
	const isPlain = (file = ''): boolean => facts.get(file)?.kind === 'module' && !obstacles.has(file);
	const loadsInNode = (file: string): boolean =>
		[...filesRunBy(model, [file])].every(
			(each) => isPlain(each) && !edgesFrom.get(each)?.some(mayNeedSvelte)
		);

	return closed
		.filter(({ file }) => loadsInNode(file))
		.map(({ subpath, target }): Problem => ({
			fault: 'exports-default-condition',
			cause: 'default',
			entry: subpath,
			message: `\`${subpath}\` needs no compiler, but has no "default" condition, so Node and tools that do not know Svelte cannot import it.`,
			fix: `Add \`"default": "${target.value}"\` at the end of the entry.`,
			changes:
				target.conditions.length === 1 && target.path.at(-1) === 'svelte'
					? [{ key: target.path.slice(0, -1), add: ['default', target.value] }]
					: [],
			at: { key: ['exports', subpath] }
		}));
}
