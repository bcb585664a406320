import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import type { Entry } from '../../collect/files/entries.ts';
import type { Construct } from '../../collect/files/facts.ts';
import { bundlerConditions, lookUp } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import { declares } from '../../project/manifest.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import type { Model, Problem } from './rule.ts';

/** The root entry that Svelte apps get, if it is compiled components with a copy of Svelte, and the files that it loads. */
export function bundledSvelte(model: Model): { entry: Entry; files: Set<string> } | undefined {
	const { manifest, entries, packed, facts } = model;
	const entry = entries.find(({ file, subpath, target }) =>
		manifest.exports
			? subpath === '.' &&
				target.field === 'exports' &&
				lookUp(manifest, '.', bundlerConditions) === `./${file}`
			: /^(svelte|module|main)$/.test(target.field) && !isTypeScript(file)
	);
	if (!entry) return undefined;
	// A widget or custom element for any page rightly brings its own Svelte, and offers no component.
	const offersComponents =
		entry.target.field === 'svelte' ||
		entry.target.conditions.includes('svelte') ||
		(declares(manifest, 'svelte') && [...packed].some((file) => file.endsWith('.svelte.d.ts')));
	const files = filesRunBy(model, [entry.file]);
	const has = (kind: Construct['kind']): boolean =>
		[...files].some((file) => facts.get(file)?.constructs.some((mark) => mark.kind === kind));
	const isCompiled = has('svelte-runtime') && ![...files].some((file) => kindOf(file) === 'component');
	return offersComponents && isCompiled && !has('defines-element') ? { entry, files } : undefined;
}

export function bundledSvelteProblems(model: Model): Problem[] {
	const entry = bundledSvelte(model)?.entry;
	if (!entry) return [];
	const breaks = allowsSvelte5(model.manifest);
	return [
		{
			fault: breaks ? 'svelte-bundled' : 'svelte-bundled:old',
			message: `${entry.file} holds compiled components with their own copy of Svelte. ${breaks ? 'A Svelte 5 app does not set that copy up, so rendering them throws' : 'They cannot render on a server, and share no context with the app'}.`,
			fix: 'Ship the components as source: build with `svelte-package`, and point the "svelte" condition at its output.',
			entry: '.',
			at: { key: entry.target.path }
		}
	];
}
