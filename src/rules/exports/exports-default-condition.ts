import type { Entry } from '../../collect/files/entries.ts';
import { isKitModule } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { lookUp, moduleOf } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { filesRunBy, whyNotImportable } from '../../collect/files/server-entries.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'exports-default-condition',
	summary: 'An entry other than the root needs no compiler, and has only a `svelte` condition.',
	why: 'Node, and tools that do not know Svelte, cannot import it although they could run it.',
	fix: 'Add a `default` condition for the same file.',
	variants: { usual: notice() },
	needs: ['files'],
	check({ files }) {
		const svelteOnly = files.entries.filter(
			({ file, subpath, target }) =>
				subpath !== '.' &&
				!target.value.includes('*') &&
				target.conditions.includes('svelte') &&
				files.facts.get(file)?.kind === 'module' &&
				!lookUp(files.manifest, subpath, ['node', 'import', 'browser'])
		);
		if (svelteOnly.length === 0) return [];
		return thatLoadInNode(files, svelteOnly).map(({ subpath, target }) => ({
			subject: subpath,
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
});

function thatLoadInNode(model: Model, entries: Entry[]): Entry[] {
	const { facts, edgesFrom, installed } = model;
	const unimportable = whyNotImportable(model, 'node');
	const isPlain = (file = ''): boolean => facts.get(file)?.kind === 'module' && !unimportable.has(file);
	const mayNeedSvelte = (edge: Edge): boolean => {
		const { kind, specifier, resolution } = edge;
		if (kind === 'type') return false;
		if (resolution.kind !== 'package') return resolution.kind !== 'provided' && !isPlain(moduleOf(edge));
		const dependency = installed.get(resolution.name);
		return isKitModule(specifier) || !dependency || dependency.peerDependencies?.svelte !== undefined;
	};
	return entries.filter(({ file }) =>
		[...filesRunBy(model, [file])].every((each) => isPlain(each) && !edgesFrom.get(each)?.some(mayNeedSvelte))
	);
}
