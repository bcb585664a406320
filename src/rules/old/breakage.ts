// Code that compiles without a word, and still breaks for consumers.
import { isTypeScript } from '../../base/file-kinds.ts';
import type { ClassApiUse } from '../../base/syntax/class-api.ts';
import { findComponent } from '../../base/syntax/origins.ts';
import { graphOf, constructsOf } from '../../collect/files/model.ts';
import { declares } from '../../project/manifest.ts';
import { allowsSvelte5, floorOf, isBefore, svelteRangeOf } from '../../project/svelte-range.ts';
import { isStyleLanguageError } from './compile.ts';
import { filesForEveryVersion } from './peer-range.ts';
import type { Model, Problem } from './rule.ts';

/** With no range, nothing stops a consumer. */
function allowsSvelte4({ manifest }: Model): boolean {
	return isBefore(floorOf(svelteRangeOf(manifest) ?? '*') ?? '5.0.0', '5.0.0');
}

export function styleProblems(model: Model): Problem[] {
	const languages = constructsOf(model, 'style-language').map(({ file, offset, detail }): Problem => {
		const facts = model.facts.get(file)!;
		const unreadable = facts.diagnostics.some((diagnostic) => isStyleLanguageError(facts, diagnostic));
		// Plain CSS marked as PostCSS goes through any set-up unharmed.
		const harmless = !unreadable && /^p(ost)?css$/.test(detail);
		const effect = unreadable
			? 'It does not compile for consumers who lack that preprocessor.'
			: harmless
				? "Consumers' PostCSS set-ups will run on it."
				: 'Consumers who use vitePreprocess must install that preprocessor, or their build fails.';
		return {
			fault: unreadable
				? 'style-language:unreadable'
				: harmless
					? 'style-language:postcss'
					: 'style-language',
			cause: detail,
			message: `The style still ships as \`lang="${detail}"\`. ${effect}`,
			fix: 'Add `vitePreprocess()` to the Svelte config so that packaging turns it into CSS, or remove the attribute if the style is plain CSS already.',
			at: { file, offset }
		};
	});
	const tailwind = constructsOf(model, 'tailwind').map(({ file, offset, detail }): Problem => ({
		...(detail === 'mixin'
			? {
					fault: 'style-tailwind:mixin',
					cause: detail,
					message:
						'The shipped style applies a CSS mixin. Browsers without mixins ignore it, unless the app expands it with a plugin.',
					fix: 'Expand the mixins while packaging, or tell consumers which plugin to add.'
				}
			: {
					fault: declares(model.manifest, 'tailwindcss') ? 'style-tailwind:declared' : 'style-tailwind',
					cause: 'tailwind',
					message: `\`${detail}\` was left in the shipped style. Browsers ignore it, so the styles are lost without your Tailwind set-up.`,
					fix: 'Run Tailwind as a preprocessor while packaging, or write plain CSS. Both fix the values at your theme, so if apps are meant to apply theirs, make `tailwindcss` a peer dependency instead.'
				}),
		at: { file, offset }
	}));
	const global = constructsOf(model, 'style-global').map(({ file, offset }): Problem => ({
		fault: 'style-global',
		message:
			'Only svelte-preprocess knows `<style global>`. In an app without it, these rules apply to this component alone, and those that match nothing in it are dropped.',
		fix: 'Wrap each selector in `:global(...)`, start the name of each `@keyframes` with `-global-`, and remove the attribute, or run svelte-preprocess while packaging.',
		at: { file, offset }
	}));
	return [...languages, ...tailwind, ...global];
}

export function runeFileProblems(model: Model): Problem[] {
	const plain = constructsOf(model, 'rune').filter(({ file }) => model.facts.get(file)!.kind === 'module');
	const typed = [...model.facts].filter(([file, { kind }]) => kind === 'runes-module' && isTypeScript(file));
	return [
		...plain.map(({ file, offset, detail }): Problem => ({
			fault: 'runes-in-plain-module',
			message: `\`${detail}\` is a rune, but Svelte does not compile a file of this name, so it throws when it runs.`,
			fix: 'Rename the file to end in `.svelte.js` or `.svelte.ts`, and update its imports. If apps import it by its path, keep that path as a key of "exports".',
			at: { file, offset }
		})),
		...typed.map(([file]): Problem => ({
			fault: 'runes-module-typescript',
			cause: 'typescript',
			message:
				"This `.svelte.ts` file ships as TypeScript. Svelte's module compiler reads JavaScript only, so Vite fails to pre-bundle it.",
			fix: 'Build the library with svelte-package, which turns it into `.svelte.js`.',
			at: { file }
		}))
	];
}

export function unknownComponentProblems(model: Model): Problem[] {
	return constructsOf(model, 'undeclared').map(({ file, offset, detail }): Problem => {
		const inSource = model.sourceMarks?.get(file);
		if (inSource && !inSource.some((mark) => mark.kind === 'undeclared' && mark.detail === detail)) {
			return {
				fault: 'component-not-imported:dropped',
				cause: 'dropped',
				message: `The source has \`${detail}\`, but the build dropped it, so the component throws. TypeScript removes an import that only the markup uses.`,
				fix: 'Set `"verbatimModuleSyntax": true` in tsconfig.json, or in the options of the preprocessor that strips the types. Every import then stays, so write `import type` for those of types.',
				at: { file, offset }
			};
		}
		return {
			fault: 'component-not-imported',
			cause: `${file} ${detail}`,
			message: `\`${detail}\` is neither imported nor declared, so the component throws.`,
			fix: `Import \`${detail}\` in the component's script.`,
			at: { file, offset }
		};
	});
}

const replacements: Partial<Record<ClassApiUse['kind'], string>> = {
	new: 'Use `mount(Component, options)` from `svelte`',
	render: 'Use `render(Component, options)` from `svelte/server`',
	$set: 'Pass a `$state` object as the props of `mount`, and change that',
	$on: 'Pass a callback prop, or `events` to `mount`',
	$destroy: 'Use `unmount(instance)` from `svelte`'
};

/** Svelte 4 has no `svelte/server`, so bundlers fail on any import of it, however it is guarded. */
const renderOnBoth =
	'Use `render(Component, options)` from `svelte/server` in a new entry named `./svelte5`, since the range also allows Svelte 4, which lacks that module. Or drop one of the two from the range, which is a breaking change.';

export function classApiProblems(model: Model): Problem[] {
	if (!allowsSvelte5(model.manifest)) return [];
	const general = filesForEveryVersion(model, /(^|\/)(svelte-?[34]|v[34]|legacy)($|\/)/);
	const graph = graphOf(model);
	// Svelte 4 lacks the replacements, and a named import of one fails its build.
	const advise = (replacement: string): string =>
		allowsSvelte4(model)
			? `${replacement}, but only on Svelte 5, since the range also allows Svelte 4: write \`import * as svelte from 'svelte'\`, and keep the present code where \`'mount' in svelte\` is false. Or drop one of the two from the range, which is a breaking change.`
			: `${replacement}.`;
	// A file that looks at Svelte's version, or takes all of `svelte` to look for `mount`, handles both APIs.
	const adapts = (file: string): boolean =>
		graph
			.importsOf(file)
			.some(
				({ specifier, kind, names }) =>
					kind !== 'type' &&
					(names.some(({ name }) => name === 'VERSION') ||
						(specifier === 'svelte' && (kind === 'dynamic' || names.some(({ name }) => name === '*'))))
			);

	const applies = (file: string): boolean => !adapts(file) && general.has(file);
	// Vue and `createClassComponent` have these methods too.
	const hasOtherInstances = model.edges.some(
		({ specifier, names }) => specifier === 'vue' || names.some(({ name }) => name.endsWith('ClassComponent'))
	);
	const likely = constructsOf(model, 'instance-method')
		.filter(({ file }) => !hasOtherInstances && applies(file))
		.map(({ file, offset, detail }): Problem => ({
			fault: 'class-component-api:parameter',
			message: `\`${detail}\` fails if callers hand in a Svelte 5 component, and the peer range admits Svelte 5.`,
			fix: advise('Use `mount` and `unmount` from `svelte`'),
			at: { file, offset }
		}));

	const certain = [...model.facts].flatMap(([file, { classApi }]) =>
		classApi
			// What is done to an instance that `new` cannot make is the same fault.
			.filter(
				({ kind, instance, origin }) =>
					replacements[kind] && instance !== 'new' && findComponent(graph, file, origin)
			)
			.filter(() => applies(file))
			.map(({ kind, text, offset }): Problem => ({
				fault:
					kind === 'new'
						? 'class-component-api'
						: `class-component-api:${kind === 'render' ? kind : 'instance'}`,
				cause: kind,
				message: `\`${text}\` treats a component as a class, which fails in Svelte 5, and the peer range admits Svelte 5.`,
				fix: kind === 'render' && allowsSvelte4(model) ? renderOnBoth : advise(replacements[kind]!),
				at: { file, offset }
			}))
	);
	return [...certain, ...likely];
}

export function legacyProblems(model: Model): Problem[] {
	const compiles = (file: string): boolean =>
		!model.facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error');
	if (!allowsSvelte5(model.manifest)) return [];
	return constructsOf(model, 'legacy')
		.filter(({ file }) => compiles(file))
		.map(({ file, offset, detail }) => ({
			fault: 'legacy-components',
			group: 'legacy',
			message: `This component uses legacy syntax, such as \`${detail}\`, which does not compile in apps that force runes mode on their dependencies.`,
			fix: allowsSvelte4(model)
				? 'Leave such components as they are while you support Svelte 4, which compiles neither runes nor the option `runes`. Such apps can limit runes mode to their own files. `svelte-gate migration` shows what a move to Svelte 5 takes.'
				: 'Add `<svelte:options runes={false} />` to each such component, or migrate it; `svelte-gate migration` shows what that takes.',
			at: { file, offset }
		}));
}
