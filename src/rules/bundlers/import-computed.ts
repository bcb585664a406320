import { closure } from '../../base/lists.ts';
import { computedTargets } from '../../collect/files/computed-imports.ts';
import { isForTypes } from '../../collect/files/entries.ts';
import { componentsOf, constructsOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { fileOfResolution } from '../../collect/files/resolve.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-computed',
	summary: "An `import()` of the package's own files has a variable in its path.",
	why: "Vite expands such a path in an app's own code, but not in node_modules, so the files are never bundled. Only what a component or a `svelte` condition leads to is reported.",
	fix: 'Write one `import()` with a plain string for each file.',
	variants: { usual: warning('Vite apps that run the line, in production builds') },
	needs: ['files'],
	check({ files }) {
		const imports = constructsOf(files, 'computed-import');
		if (imports.length === 0) return [];
		const bundled = filesForApps(files);
		return imports
			.filter(
				({ file, detail }) => bundled.has(file) && computedTargets(files.packed, file, detail).length > 0
			)
			.map(({ file, offset, detail }) => ({
				subject: detail,
				message: `Vite does not follow an \`import()\` with a variable inside a package, so \`${detail}\` is left out of the app's build and fails to load.`,
				fix: 'Write one `import()` with a plain string for each file, and choose among them.',
				at: { file, offset }
			}));
	}
});

/** The files that are meant for an app's bundle. Other entries may be plugins and commands, which only Node runs. */
function filesForApps(model: Model): Set<string> {
	const entries = model.entries.filter(
		({ target }) => !isForTypes(target) && (target.field === 'svelte' || target.conditions.includes('svelte'))
	);
	return closure([...entries.map(({ file }) => file), ...componentsOf(model)], (file) =>
		(model.edgesFrom.get(file) ?? []).flatMap(({ kind, resolution }) =>
			kind === 'type' ? [] : (fileOfResolution(resolution) ?? [])
		)
	);
}
