// Guards that took `navigator` or `localStorage` for the sign of a browser.
import { closure, uniqueBy } from '../../base/lists.ts';
import { moduleOf } from '../../collect/files/resolve.ts';
import { usesThroughHelpers } from './reached-uses.ts';
import type { PlacedUse } from './reached-uses.ts';
import type { Model, Problem } from './rule.ts';

/** The uses behind such a guard that an import, a render or a call of a public function reaches. */
export function defeatedGuards(
	model: Model,
	entries: string[],
	running: Set<string>,
	rendered: Set<string>
): PlacedUse[] {
	const usesOf = usesThroughHelpers(model, ({ browserGlobals }) => browserGlobals);
	const uses = [
		...[...running].flatMap((file) =>
			usesOf(file).filter(({ phase }) => phase === 'import' || rendered.has(file))
		),
		...publicExports(model, entries).flatMap(([file, name]) => usesOf(file, name))
	];
	return uniqueBy(
		uses.filter(({ needs }) => needs === 'newer-node'),
		({ file, offset }) => `${offset} ${file}`
	);
}

export function describeDefeatedGuard({ name, file, offset }: PlacedUse): Problem {
	const why =
		name === 'localStorage'
			? 'Node 25 gets past the guard, with a `localStorage` that has no methods'
			: `Newer releases of Node define \`navigator\` and \`localStorage\`, and so get past the guard, but have no \`${name}\``;
	return {
		fault: 'ssr-browser-global:guard',
		message: `${why}, so this throws on a server.`,
		fix: "Test `typeof window !== 'undefined'` instead, or `BROWSER` from `esm-env`.",
		at: { file, offset }
	};
}

/** Each export that the entries pass on, as its file and its name there. */
function publicExports(model: Model, entries: string[]): [string, string][] {
	const keyOf = (file: string, name: string): string => `${file}\0${name}`;
	const partsOf = (key: string): [string, string] => key.split('\0') as [string, string];
	const keys = closure(
		entries.map((file) => keyOf(file, '*')),
		(key) => {
			const [file, name] = partsOf(key);
			const own = name === '*' ? (model.facts.get(file)?.exports ?? []) : [];
			const passedOn = (model.edgesFrom.get(file) ?? []).flatMap((edge) => {
				const names = edge.exportsAll
					? [name]
					: edge.names
							.filter(({ exportedAs }) => exportedAs && (name === '*' || exportedAs === name))
							.map((each) => each.name);
				const target = names.length > 0 ? moduleOf(edge) : undefined;
				return target ? names.map((each) => keyOf(target, each)) : [];
			});
			// A barrel's own names are followed already, and asking for each would cost their number squared.
			const called = own.filter((each) => hasCode(model, file, each));
			return [...called.map((each) => keyOf(file, each)), ...passedOn];
		}
	);
	return [...keys].map(partsOf);
}

function hasCode({ facts }: Model, file: string, name: string): boolean {
	const { browserGlobals, helperCalls } = facts.get(file)!;
	return [...browserGlobals, ...helperCalls].some(({ exported }) => exported === name);
}
