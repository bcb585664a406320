import { browserGlobals } from '../../base/syntax/global-names.ts';
import { followExport } from '../../base/syntax/origins.ts';
import { rootFirst } from '../../collect/files/entries.ts';
import { graphOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { moduleOf, specifierFor } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import type { ServerThrow } from '../../collect/server/evidence.ts';
import { defineRule, error, warning } from '../rule.ts';
import type { EvidenceWith, RuleFinding } from '../rule.ts';
import { adviceForTest } from '../shared/test-files.ts';
import type { UseInFile } from './shared/helper-calls.ts';
import { usesBehindOutdatedGuards } from './shared/outdated-guards.ts';
import { serverScopeOf } from './shared/scope.ts';
import type { ServerScope } from './shared/scope.ts';
import { importThrows } from './shared/throws.ts';

type Variant = 'dependency' | 'unloadable' | 'cycle' | 'subpath';

export default defineRule({
	id: 'ssr-import-throws',
	summary: 'Importing an entry point on a server throws.',
	why: 'Every server-rendered page that imports the entry fails, whether or not it shows the component. Each entry is imported in the app, and module-level browser globals are also found by reading the code. The built-in loader does not import an entry that needs Kit or a bundler feature, and lists it as skipped.',
	fix: 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.',
	variants: {
		usual: error('Every app that renders on a server'),
		dependency: error('Every app that renders on a server', 'A dependency throws'),
		unloadable: warning(
			'Apps whose Vite config leaves the dependency to Node',
			'Node cannot load a dependency as it is'
		),
		cycle: error('Every app', 'An import cycle reads a value before it is set'),
		subpath: warning('Apps that import that entry on a server', 'The root entry does not import the file')
	},
	needs: ['files'],
	check(evidence) {
		const { files } = evidence;
		const scope = serverScopeOf(files);
		const globals = globalsUsedOnImport(evidence, scope);
		// `import-name-missing` and `ssr-commonjs-import` report missing exports.
		const throws = importThrows(evidence).filter(({ missing }) => !missing);

		// If reading the code finds the same global, that finding has the better position.
		const guarded = throws.length > 0 ? usesBehindOutdatedGuards(files, scope) : [];
		const isFoundByReading = ({ file, kind }: ServerThrow): boolean =>
			(kind === 'not-defined' || kind === 'missing-member') &&
			[...globals, ...guarded].some((use) => use.phase === 'import' && use.file === file);
		return [
			...globals.map((use) => describeGlobal(files, scope, use)),
			...throws
				.filter((thrown) => !isFoundByReading(thrown))
				.flatMap((thrown) =>
					thrown.dependency
						? describeDependency(files, scope, thrown, thrown.dependency)
						: describeThrow(files, thrown)
				)
		].map((finding) => ({
			...finding,
			fix: ('file' in finding.at ? adviceForTest(finding.at.file) : undefined) ?? finding.fix
		}));
	}
});

/** Only the root entry is imported by every app, so only a throw there is an error. */
const inEntry = (subpath: string, atRoot?: Variant): Pick<RuleFinding<Variant>, 'variant' | 'entry'> => ({
	variant: subpath === '.' ? atRoot : 'subpath',
	entry: subpath
});

const entryName = ({ manifest }: Model, subpath: string): string =>
	`\`${manifest.name ?? '.'}${subpath.slice(1)}\``;

function globalsUsedOnImport(
	{ files, server }: EvidenceWith<'files'>,
	{ running }: ServerScope
): UseInFile[] {
	return [...running].flatMap((file) => {
		const use = files.facts
			.get(file)
			?.browserGlobals.find(({ phase, needs }) => phase === 'import' && !needs);
		// If the file loaded, something had provided the global.
		return use && !server?.loaded.has(file) ? { ...use, file } : [];
	});
}

function describeGlobal(
	model: Model,
	{ entries }: ServerScope,
	{ name, file, offset }: UseInFile
): RuleFinding<Variant> {
	const { subpath } = entries.toSorted(rootFirst).find((entry) => filesRunBy(model, [entry.file]).has(file))!;
	return {
		...inEntry(subpath),
		subject: name,
		message: `\`${name}\` is used as soon as this module is imported, and a server has none, so importing ${entryName(model, subpath)} there throws.`,
		fix: 'Move it into a function, or guard it with `BROWSER` from `esm-env`.',
		at: { file, offset }
	};
}

/** A dependency that throws does so in every file that imports it. */
function describeDependency(
	model: Model,
	{ running }: ServerScope,
	thrown: ServerThrow,
	dependency: string
): RuleFinding<Variant>[] {
	const imports = model.edges.filter(
		({ file, kind, specifier }) => specifier === dependency && kind === 'static' && running.has(file)
	);
	const needsBrowser = thrown.kind === 'not-defined' && browserGlobals.has(thrown.name);
	return (imports.length > 0 ? imports : [thrown]).map(({ file, offset }) => ({
		...inEntry(thrown.subpath, needsBrowser ? 'dependency' : 'unloadable'),
		subject: dependency,
		group: dependency,
		message: `\`${dependency}\` throws when a server imports it, so importing ${entryName(model, thrown.subpath)} there does too: ${thrown.text}.`,
		fix: `Load it with \`await import(...)\` inside \`onMount\` or an effect${needsBrowser ? '' : ', or import a build of it that Node can load'}.`,
		at: { file, offset }
	}));
}

function describeThrow(
	model: Model,
	{ file, offset, subpath, kind, name, text }: ServerThrow
): RuleFinding<Variant> {
	const common = { subject: name, at: { file, offset } };
	const cycle = kind === 'not-initialized' ? findCycle(model, file, name) : undefined;
	if (cycle) {
		return {
			...common,
			...inEntry(subpath, 'cycle'),
			message: `An import cycle, through \`${cycle.through}\`, runs this line before \`${name}\` is set, so importing ${entryName(model, subpath)} throws.`,
			fix: cycle.direct
				? `Import \`${name}\` from \`${cycle.direct}\`, which defines it.`
				: `Break the cycle: move \`${name}\` into a file of its own, or read it inside a function.`
		};
	}
	return {
		...common,
		...inEntry(subpath),
		message: `Importing ${entryName(model, subpath)} on a server throws here: ${text}.`,
		fix:
			kind === 'not-defined'
				? 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.'
				: 'Correct what throws, or move the work into a function.'
	};
}

/** The import cycle that leaves a name uninitialised, and a direct specifier that avoids it, if there is one. */
function findCycle(
	model: Model,
	file: string,
	name: string
): { through: string; direct?: string } | undefined {
	const leadsBack = (start: string | undefined): boolean =>
		start !== undefined && filesRunBy(model, [start]).has(file);
	const circular = (model.edgesFrom.get(file) ?? []).filter(
		(edge) => edge.kind === 'static' && leadsBack(moduleOf(edge))
	);
	const edge = circular.find(({ names }) => names.some((imported) => imported.name === name)) ?? circular[0];
	if (!edge) return undefined;

	const definer = [...followExport(graphOf(model), file, { specifier: edge.specifier, name })].findLast(
		(step) => step.name === name && model.facts.get(step.file ?? '')?.exports?.includes(name)
	)?.file;
	const direct = definer && !leadsBack(definer) ? specifierFor(file, definer, definer) : undefined;
	return { through: edge.specifier, direct };
}
