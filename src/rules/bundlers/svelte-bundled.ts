import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import type { Entry } from '../../collect/files/entries.ts';
import type { Construct } from '../../collect/files/facts.ts';
import { hasConstruct } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { bundlerConditions, lookUp } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import { declares } from '../../project/manifest.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { defineRule, error, notice } from '../rule.ts';

export default defineRule({
	id: 'svelte-bundled',
	summary: 'What Svelte apps import is compiled, and contains its own copy of Svelte.',
	why: "Its components need the state of the copy inside, which the app's Svelte never initialises. Other findings in that file are not reported. A bundle of custom elements is fine.",
	fix: 'Ship the components as source, as svelte-package does.',
	variants: {
		usual: error('Every Svelte 5 app that renders one of the components'),
		old: notice('The range does not allow Svelte 5')
	},
	needs: ['files'],
	check({ files }) {
		const entry = bundledSvelte(files)?.entry;
		if (!entry) return [];
		const breaks = allowsSvelte5(files.manifest);
		return [
			{
				variant: breaks ? undefined : 'old',
				subject: entry.file,
				message: `${entry.file} contains compiled components with their own copy of Svelte. ${breaks ? 'A Svelte 5 app does not initialise that copy, so rendering them throws' : 'They cannot render on a server, and share no context with the app'}.`,
				fix: 'Ship the components as source: build with `svelte-package`, and point the "svelte" condition at its output.',
				entry: '.',
				at: { key: entry.target.path }
			}
		];
	},
	explains: ({ files }) => bundledSvelte(files)?.files ?? []
});

/** The root entry that Svelte apps get, if it is compiled components with a copy of Svelte, and the files that it loads. */
function bundledSvelte(model: Model): { entry: Entry; files: Set<string> } | undefined {
	const { manifest, entries, packed } = model;
	const entry = entries.find(({ file, subpath, target }) =>
		manifest.exports
			? subpath === '.' &&
				target.field === 'exports' &&
				lookUp(manifest, '.', bundlerConditions) === `./${file}`
			: /^(svelte|module|main)$/.test(target.field) && !isTypeScript(file)
	);
	if (!entry) return undefined;
	// A widget or custom element for any page needs its own Svelte, and exports no component.
	const offersComponents =
		entry.target.field === 'svelte' ||
		entry.target.conditions.includes('svelte') ||
		(declares(manifest, 'svelte') && [...packed].some((file) => file.endsWith('.svelte.d.ts')));
	const files = filesRunBy(model, [entry.file]);
	const has = (kind: Construct['kind']): boolean =>
		[...files].some((file) => hasConstruct(model, file, kind));
	const isCompiled = has('svelte-runtime') && ![...files].some((file) => kindOf(file) === 'component');
	return offersComponents && isCompiled && !has('defines-element') ? { entry, files } : undefined;
}
