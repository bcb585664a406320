import { uniqueBy } from '../../base/lists.ts';
import { followExport } from '../../base/syntax/origins.ts';
import type { Entry } from '../../collect/files/entries.ts';
import { graphOf } from '../../collect/files/model.ts';
import { moduleOf, specifierFor } from '../../collect/files/resolve.ts';
import { filesRunBy, isForBrowsers, serverEntries } from '../../collect/files/server-entries.ts';
import { breaksInNode } from '../../collect/publint/evidence.ts';
import type { ServerThrow } from '../../collect/server/evidence.ts';
import { missingName } from './imports.ts';
import type { FaultId, Model, Problem } from './rule.ts';
import { defeatedGuards, describeDefeatedGuard } from './server-guards.ts';
import { offeredComponents, renderTimeGlobals, renderedComponents } from './server-rendering.ts';

export function serverProblems(model: Model): Problem[] {
	const entries = serverEntries(model).filter((entry) => !isForBrowsers(entry));
	const files = entries.map(({ file }) => file);
	const running = filesRunBy(model, files);
	const onImport = importTimeGlobals(model, entries, running);
	const offered = offeredComponents(model, files, running);
	const guarded = defeatedGuards(model, files, running, renderedComponents(model, offered));
	// Reading the code and running it find the same fault; the reading has the better position.
	const isKnown = ({ file, said }: ServerThrow): boolean =>
		/is not defined$|of undefined|is not a function$/.test(said) &&
		(onImport.some(({ at }) => 'file' in at && at.file === file) ||
			guarded.some((use) => use.phase === 'import' && use.file === file));
	// Node cannot even read a file in the wrong format, which publint reports.
	const isMisread = ({ file }: ServerThrow): boolean =>
		model.publint?.some((message) => message.file === file && breaksInNode(message, model)) ?? false;
	const thrown = (model.server?.throws ?? [])
		.filter((each) => !isKnown(each) && !isMisread(each))
		.flatMap((each) =>
			placesOf(model, each, running).map((place) => ({
				...describeThrow(model, { ...each, ...place }),
				group: each.dependency
			}))
		);
	return [
		...onImport,
		...thrown,
		...guarded.map(describeDefeatedGuard),
		...renderTimeGlobals(model, offered, guarded),
		...wrappedDefaults(model)
	];
}

/** A dependency that throws does so through every file that imports it. */
function placesOf(
	{ edges }: Model,
	thrown: ServerThrow,
	running: Set<string>
): Pick<ServerThrow, 'file' | 'offset'>[] {
	const imports = edges.filter(
		({ file, kind, specifier }) => specifier === thrown.dependency && kind === 'static' && running.has(file)
	);
	return (imports.length > 0 ? imports : [thrown]).map(({ file, offset }) => ({ file, offset }));
}

function wrappedDefaults({ server }: Model): Problem[] {
	return uniqueBy(server?.wrappedDefaults ?? [], ({ file, offset }) => `${offset} ${file}`).map(
		({ file, offset, specifier, local }) => ({
			fault: 'ssr-commonjs-import:default',
			message: `\`${specifier}\` is CommonJS, so Node gives \`${local}\` its whole \`exports\`, with the default inside, and a render on a server throws.`,
			fix: `Use \`(${local}.default ?? ${local})\`, or an ES module build.`,
			at: { file, offset }
		})
	);
}

/** Only the root is imported by every app, so only a throw there is an error. */
function throughEntry(
	{ manifest }: Model,
	subpath: string,
	atRoot: FaultId
): Pick<Problem, 'fault' | 'entry'> & { name: string } {
	const name = `\`${manifest.name ?? '.'}${subpath.slice(1)}\``;
	return { fault: subpath === '.' ? atRoot : 'ssr-import-throws:subpath', entry: subpath, name };
}

function importTimeGlobals(model: Model, entries: Entry[], running: Set<string>): Problem[] {
	const rootFirst = entries.toSorted((a, b) => Number(b.subpath === '.') - Number(a.subpath === '.'));
	return [...running].flatMap((file): Problem[] => {
		const use = model.facts
			.get(file)
			?.browserGlobals.find(({ phase, needs }) => phase === 'import' && !needs);
		// If it ran, something had provided the global.
		if (!use || model.server?.loaded.has(file)) return [];
		const { subpath } = rootFirst.find((entry) => filesRunBy(model, [entry.file]).has(file))!;
		const { name, ...grade } = throughEntry(model, subpath, 'ssr-import-throws');
		return [
			{
				...grade,
				message: `\`${use.name}\` is used as soon as this module is imported, and a server has none, so importing ${name} there throws.`,
				fix: 'Move it into a function, or guard it with `BROWSER` from `esm-env`.',
				at: { file, offset: use.offset }
			}
		];
	});
}

function describeThrow(
	model: Model,
	{ file, offset, said, dependency, missing, subpath }: ServerThrow
): Problem {
	const at = { file, offset };
	if (missing?.commonJs) {
		return {
			fault: 'ssr-commonjs-import',
			message: `\`${missing.specifier}\` is CommonJS, and Node finds no export \`${missing.name}\` in it, so this import throws on a server.`,
			fix: `Write \`import * as whole from '${missing.specifier}'\` and take \`${missing.name}\` from \`(whole.default ?? whole)\`, or use an ES module build. A default import fails where a bundler picks a build that has none.`,
			at
		};
	}
	if (missing) return { ...missingName(missing.specifier, missing.name), at };
	if (dependency) {
		const { name, ...grade } = throughEntry(model, subpath, 'ssr-import-throws:dependency');
		return {
			...grade,
			message: `\`${dependency}\` throws when a server imports it, so importing ${name} there does too: ${said}.`,
			fix: 'Load it with `await import(...)` inside `onMount` or an effect.',
			at
		};
	}
	const cycle = cycleBehind(model, file, said);
	const { name, ...grade } = throughEntry(
		model,
		subpath,
		cycle ? 'ssr-import-throws:cycle' : 'ssr-import-throws'
	);
	if (cycle) {
		return {
			...grade,
			message: `A cycle of imports, through \`${cycle.through}\`, runs this line before \`${cycle.name}\` is set, so importing ${name} throws.`,
			fix: cycle.source
				? `Import \`${cycle.name}\` from \`${cycle.source}\`, which defines it.`
				: `Break the cycle: move \`${cycle.name}\` into a file of its own, or read it inside a function.`,
			at
		};
	}
	return {
		...grade,
		message: `Importing ${name} on a server throws here: ${said}.`,
		fix: /is not defined$/.test(said)
			? 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.'
			: 'Correct what throws, or move the work into a function.',
		at
	};
}

/** The cycle of imports that explains a throw, with the specifier that goes round it if there is one. */
function cycleBehind(
	model: Model,
	file: string,
	said: string
): { name: string; through: string; source?: string } | undefined {
	const name = /^ReferenceError: Cannot access '(.+)' before initialization/.exec(said)?.[1];
	const leadsBack = (start: string | undefined): boolean =>
		start !== undefined && filesRunBy(model, [start]).has(file);
	const circular = (model.edgesFrom.get(file) ?? []).filter(
		(edge) => edge.kind === 'static' && leadsBack(moduleOf(edge))
	);
	const edge = circular.find(({ names }) => names.some((imported) => imported.name === name)) ?? circular[0];
	if (!name || !edge) return undefined;

	const definer = [...followExport(graphOf(model), file, { specifier: edge.specifier, name })].findLast(
		(step) => step.name === name && model.facts.get(step.file ?? '')?.exports?.includes(name)
	)?.file;
	const source = definer && !leadsBack(definer) ? specifierFor(file, definer, definer) : undefined;
	return { name, through: edge.specifier, source };
}
