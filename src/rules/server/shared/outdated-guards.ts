// Guards that detect a browser by `navigator` or `localStorage`, which newer releases of Node define too.
import { closure } from '../../../base/lists.ts';
import type { Model } from '../../../collect/files/model.ts';
import { moduleOf } from '../../../collect/files/resolve.ts';
import { uniqueByPosition, usesThroughHelpers } from './helper-calls.ts';
import type { UseInFile } from './helper-calls.ts';
import { renderedComponents } from './scope.ts';
import type { ServerScope } from './scope.ts';

/** The browser globals behind such a guard that an import, a render or a call of a public function reaches. */
export function usesBehindOutdatedGuards(
	model: Model,
	{ entries, running, exported }: ServerScope
): UseInFile[] {
	const usesOf = usesThroughHelpers(model, ({ browserGlobals }) => browserGlobals);
	const rendered = renderedComponents(model, exported);
	const entryFiles = entries.map(({ file }) => file);
	const uses = [
		...[...running].flatMap((file) =>
			usesOf(file).filter(({ phase }) => phase === 'import' || rendered.has(file))
		),
		...publicExports(model, entryFiles).flatMap(([file, name]) => usesOf(file, name))
	];
	return uniqueByPosition(uses.filter(({ needs }) => needs === 'newer-node'));
}

/** Each export that the entries re-export, as its file and its name there. */
function publicExports(model: Model, entries: string[]): [string, string][] {
	const keyOf = (file: string, name: string): string => `${file}\0${name}`;
	const partsOf = (key: string): [string, string] => key.split('\0') as [string, string];
	const keys = closure(
		entries.map((file) => keyOf(file, '*')),
		(key) => {
			const [file, name] = partsOf(key);
			const own = name === '*' ? (model.facts.get(file)?.exports ?? []) : [];
			const reExported = (model.edgesFrom.get(file) ?? []).flatMap((edge) => {
				const names = edge.exportsAll
					? [name]
					: edge.names
							.filter(({ exportedAs }) => exportedAs && (name === '*' || exportedAs === name))
							.map((each) => each.name);
				const target = names.length > 0 ? moduleOf(edge) : undefined;
				return target ? names.map((each) => keyOf(target, each)) : [];
			});
			// A barrel's own names are followed already, and asking for each would take quadratic time.
			const called = own.filter((each) => hasCode(model, file, each));
			return [...called.map((each) => keyOf(file, each)), ...reExported];
		}
	);
	return [...keys].map(partsOf);
}

function hasCode({ facts }: Model, file: string, name: string): boolean {
	const { browserGlobals, helperCalls } = facts.get(file)!;
	return [...browserGlobals, ...helperCalls].some(({ exported }) => exported === name);
}
