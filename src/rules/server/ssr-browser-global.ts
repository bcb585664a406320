import path from 'node:path';
import { groupBy, uniqueBy } from '../../base/lists.ts';
import { browserGlobals } from '../../base/syntax/global-names.ts';
import type { Model } from '../../collect/files/model.ts';
import { defineRule, error, notice, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { uniqueByPosition, usesThroughHelpers } from './shared/helper-calls.ts';
import type { UseInFile } from './shared/helper-calls.ts';
import { usesBehindOutdatedGuards } from './shared/outdated-guards.ts';
import { childrenOf, renderedComponents, serverScopeOf } from './shared/scope.ts';

/** A use of a browser global, with a component whose render reaches it. */
interface RenderUse extends Pick<UseInFile, 'name' | 'file' | 'phase' | 'needs'> {
	offset?: number;
	component?: string;
	example?: string;
	isDefault?: boolean;
	inDependency?: boolean;
	/** Its parent, such as a map, may render the component in the browser only. */
	needsParent: boolean;
}

type Variant = 'context' | 'default' | 'branch' | 'destroy';

export default defineRule({
	id: 'ssr-browser-global',
	summary:
		"A browser global is used without a guard in a component's set-up, its markup or `onDestroy`, or in anything that those call.",
	why: 'All three run on the server. The examples are rendered, and each exported component with no props. Its code is read for what those do not reach. Any condition counts as a guard, except a plain test of a prop, or of whether `navigator` or `localStorage` exists. Effects, handlers and `onMount` are fine.',
	fix: 'Move it into `onMount` or an effect, or guard it.',
	variants: {
		usual: error('Every app that renders the component on a server'),
		destroy: error('Every app that renders the component on a server', 'In `onDestroy`'),
		default: warning('Apps that render it on a server without the prop', 'In the default of a prop'),
		branch: warning(
			'Apps that render it on a server with props that lead there',
			'Behind conditions that test props alone'
		),
		guard: warning(
			'Servers on a Node that defines the object: 21 for `navigator`, 25 for `localStorage`',
			'Guarded only by whether `navigator` or `localStorage` exists'
		),
		context: notice(
			'No render reached the line, and the component reads context, so its parent may render it in the browser only'
		)
	},
	needs: ['files'],
	check({ files, server }) {
		const scope = serverScopeOf(files);
		const guarded = usesBehindOutdatedGuards(files, scope);
		const needsParent = (component: string): boolean =>
			server?.lacksContext.get(component) ?? readsContext(files, component);
		const read = findByReading(files, scope.exported, needsParent);
		const readIn = groupBy(read, ({ file }) => file);
		const thrown = (server?.renderThrows ?? [])
			.filter(({ kind, name }) => kind === 'not-defined' && browserGlobals.has(name))
			.filter(
				({ file, name, inDependency }) =>
					inDependency || !guarded.some((use) => use.file === file && use.name === name)
			)
			.map((each): RenderUse => {
				// Reading the code tells set-up from `onDestroy`.
				const same = readIn
					.get(each.file)
					?.find(({ name, offset }) => name === each.name && (each.offset ?? offset) === offset);
				return {
					...each,
					offset: same?.offset ?? each.offset,
					phase: same?.phase ?? 'setup',
					needsParent: false
				};
			});

		// What a render showed stands. Reading adds only what no render reached.
		const observed = new Set(thrown.map(({ file, name }) => `${name} ${file}`));
		const isOpen = ({ file, name, component, needs, isDefault }: RenderUse): boolean =>
			!observed.has(`${name} ${file}`) && Boolean(needs ?? (isDefault || !server?.rendered.has(component!)));
		// A helper that many components call is reported once.
		const uses = uniqueByPosition([...thrown, ...read.filter(isOpen)].sort(mostCertainFirst));
		return [...guarded.map(describeGuard), ...uses.map(describeUse)];
	}
});

const uncertaintyOf = ({ needsParent, needs, isDefault }: RenderUse): number =>
	needsParent ? 3 : needs ? 2 : Number(isDefault ?? false);
const mostCertainFirst = (a: RenderUse, b: RenderUse): number => uncertaintyOf(a) - uncertaintyOf(b);

const readsContext = ({ facts }: Model, component: string): boolean =>
	facts.get(component)!.constructs.some(({ kind }) => kind === 'reads-context');

function findByReading(
	model: Model,
	exported: Set<string>,
	mayNeedParent: (component: string) => boolean
): RenderUse[] {
	const usesOf = usesThroughHelpers(model, (facts) => facts.browserGlobals);
	// The package itself chooses the props of an inner component.
	const takesAnyProps = (component: string): boolean =>
		exported.has(component) && !readsContext(model, component);
	const always = renderedComponents(model, exported);
	const forProps = [...exported]
		.filter(takesAnyProps)
		.flatMap((file) => childrenOf(model, file, 'renders-for-props'));
	return [...renderedComponents(model, [...always, ...forProps])].flatMap((component) => {
		const needsParent = mayNeedParent(component);
		const uses = usesOf(component)
			.filter(({ phase, isDefault }) => phase !== 'import' && (always.has(component) || !isDefault))
			.filter(({ needs }) => !needs || (needs === 'props' && takesAnyProps(component)))
			.map((use): RenderUse => ({
				...use,
				component,
				needsParent,
				needs: always.has(component) ? use.needs : 'props'
			}));
		return uniqueBy(uses.sort(mostCertainFirst), ({ file, phase }) => `${phase} ${file}`);
	});
}

function variantOf({
	needsParent,
	isDefault,
	needs,
	phase
}: RenderUse): [Variant | undefined, condition: string] {
	if (needsParent) return ['context', ', unless its parent renders it in the browser only'];
	if (isDefault) return ['default', ', unless the prop is given'];
	if (needs) return ['branch', ' when its props lead here'];
	return [phase === 'setup' ? undefined : 'destroy', ''];
}

function describeUse(use: RenderUse): RuleFinding<Variant> {
	const { name, file, offset, phase, component = file, example, needs, inDependency } = use;
	const what = inDependency ? `This calls a dependency that uses \`${name}\`` : `\`${name}\` is used`;
	const owner = file === component ? 'the component' : path.posix.basename(component);
	const when =
		phase === 'setup'
			? `while ${owner} is set up`
			: `in the \`onDestroy\` of ${owner}, which runs on the server too`;
	const [variant, condition] = variantOf(use);
	return {
		variant,
		subject: name,
		example,
		message: `${what} ${when}, so rendering it on a server throws${condition}.${example ? ` It does in the example ${example}.` : ''}`,
		fix:
			phase === 'destroy'
				? 'Return the clean-up from `onMount` or an effect instead.'
				: needs
					? 'Add `BROWSER` from `esm-env` to the condition, or move it into `onMount` or an effect.'
					: 'Move it into `onMount`, an effect or a handler, or guard it with `BROWSER` from `esm-env`.',
		at: { file, offset }
	};
}

function describeGuard({ name, file, offset }: UseInFile): RuleFinding<'guard'> {
	const why =
		name === 'localStorage'
			? 'Node 25 passes the guard, with a `localStorage` that has no methods'
			: `Newer releases of Node define \`navigator\` and \`localStorage\`, and so pass the guard, but have no \`${name}\``;
	return {
		variant: 'guard',
		subject: name,
		message: `${why}, so this throws on a server.`,
		fix: "Test `typeof window !== 'undefined'` instead, or `BROWSER` from `esm-env`.",
		at: { file, offset }
	};
}
