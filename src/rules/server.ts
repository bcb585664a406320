import { kindOf } from '../core/file-kinds.ts';
import { closure } from '../core/lists.ts';
import { fileOfResolution } from '../model/model.ts';
import type { Model, ServerThrow } from '../model/model.ts';
import { filesRunBy, isForBrowsers, serverEntries } from '../model/server-entries.ts';
import type { Problem } from './rule.ts';

const guardIt = 'Move it into `onMount`, an effect or a handler, or guard it with `BROWSER` from `esm-env`.';

export function serverProblems(model: Model): Problem[] {
	const entries = serverEntries(model)
		.filter((entry) => !isForBrowsers(entry))
		.map(({ file }) => file);
	const running = filesRunBy(model, entries);
	const onImport = importTimeGlobals(model, running);
	// Reading the code and running it find the same fault; the reading has the better position.
	const isKnown = ({ file, said }: ServerThrow): boolean =>
		said.endsWith('is not defined') && onImport.some(({ at }) => 'file' in at && at.file === file);
	const thrown = (model.server?.throws ?? []).filter((each) => !isKnown(each)).map(describeThrow);
	return [...onImport, ...thrown, ...renderTimeGlobals(model, entries, running)];
}

function importTimeGlobals(model: Model, running: Set<string>): Problem[] {
	return [...running].flatMap((file): Problem[] => {
		const use = model.facts.get(file)?.browserGlobals.find(({ moment }) => moment === 'import');
		// If it ran, something had provided the global.
		if (!use || model.server?.loaded.has(file)) return [];
		return [
			{
				rule: 'ssr-import-throws',
				message: `\`${use.name}\` is used as soon as this module is imported, and a server has none, so importing the package there throws.`,
				fix: 'Move it into a function, or guard it with `BROWSER` from `esm-env`.',
				at: { file, offset: use.offset }
			}
		];
	});
}

function describeThrow({ file, offset, said, dependency, missing }: ServerThrow): Problem {
	const at = { file, offset };
	if (missing?.commonJs) {
		return {
			rule: 'ssr-commonjs-import',
			message: `\`${missing.specifier}\` is CommonJS, and Node finds no export \`${missing.name}\` in it, so this import throws on a server.`,
			fix: `Write \`import whole from '${missing.specifier}'\` and take \`${missing.name}\` from that, or use an ES module build.`,
			at
		};
	}
	const rule = 'ssr-import-throws';
	if (missing)
		return {
			rule,
			message: `\`${missing.specifier}\` has no export \`${missing.name}\`, so importing the package throws.`,
			fix: 'Correct the name or, if it is a type, write `type` before it.',
			at
		};
	if (dependency)
		return {
			rule,
			message: `\`${dependency}\` throws when a server imports it: ${said}.`,
			fix: 'Load it with `await import(...)` inside `onMount` or an effect.',
			at
		};
	return {
		rule,
		message: `Importing the package on a server throws here: ${said}.`,
		fix: 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.',
		at
	};
}

function renderTimeGlobals(model: Model, entries: string[], running: Set<string>): Problem[] {
	const componentsIn = (files: (string | undefined)[]): string[] =>
		files.filter((file) => file !== undefined).filter((file) => kindOf(file) === 'component');
	const edgesOf = (file: string): Model['edges'] => model.edgesFrom.get(file) ?? [];
	// A component that is only mounted by a script, or only shown under a condition, may never meet a server.
	const offered = [...running].flatMap((file) =>
		edgesOf(file).filter(({ names }) => names.some(({ exportedAs }) => exportedAs))
	);
	const rendered = closure(
		componentsIn([...entries, ...offered.map(({ resolution }) => fileOfResolution(resolution))]),
		(file) => {
			const always = model.facts
				.get(file)!
				.marks.filter(({ kind }) => kind === 'renders')
				.map(({ detail }) => detail);
			return componentsIn(
				edgesOf(file)
					.filter(({ specifier }) => always.includes(specifier))
					.map(({ resolution }) => fileOfResolution(resolution))
			);
		}
	);

	return [...rendered].flatMap((file) => {
		const { browserGlobals, marks } = model.facts.get(file)!;
		// Its parent, a map say, may hold it back until the browser is there.
		const needsParent = marks.some(({ kind }) => kind === 'reads-context');
		return (['setup', 'destroy'] as const).flatMap((moment): Problem[] => {
			const use = browserGlobals
				.filter((each) => each.moment === moment)
				.sort((a, b) => Number(a.isDefault) - Number(b.isDefault))[0];
			if (!use) return [];
			const unless = needsParent
				? ', unless its parent renders it in the browser only'
				: use.isDefault
					? ', unless the prop is given'
					: '';
			const when =
				moment === 'setup' ? 'while the component is set up' : 'in `onDestroy`, which runs on the server too';
			return [
				{
					rule: 'ssr-browser-global',
					severity: needsParent ? 'notice' : use.isDefault ? 'warning' : undefined,
					message: `\`${use.name}\` is used ${when}, so rendering it on a server throws${unless}.`,
					fix: moment === 'setup' ? guardIt : 'Return the clean-up from `onMount` or an effect instead.',
					at: { file, offset: use.offset }
				}
			];
		});
	});
}
