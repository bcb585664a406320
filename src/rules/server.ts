import type { Model, ServerThrow } from '../model/model.ts';
import { filesRunBy, isForBrowsers, serverEntries } from '../model/server-entries.ts';
import { missingName } from './imports.ts';
import type { Problem } from './rule.ts';
import { renderTimeGlobals } from './server-rendering.ts';

export function serverProblems(model: Model): Problem[] {
	const entries = serverEntries(model)
		.filter((entry) => !isForBrowsers(entry))
		.map(({ file }) => file);
	const running = filesRunBy(model, entries);
	const onImport = importTimeGlobals(model, running);
	// Reading the code and running it find the same fault; the reading has the better position.
	const isKnown = ({ file, said }: ServerThrow): boolean =>
		/is not defined$|of undefined|is not a function$/.test(said) &&
		onImport.some(({ at }) => 'file' in at && at.file === file);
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
	if (missing) return { ...missingName(missing.specifier, missing.name), at };
	const rule = 'ssr-import-throws';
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
