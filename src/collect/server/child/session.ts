// What the server's process does: imports each entry, renders what it exports, and then the examples.
import { remember } from '../../../base/lists.ts';
import { isPage } from '../../app/plan.ts';
import { describeThrown } from '../protocol.ts';
import type {
	ImportOutcome,
	Loader,
	Module,
	ProbeInput,
	ProbeProtocol,
	ProbeStart,
	Scene,
	SceneOutcome,
	Thrown
} from '../protocol.ts';
import { data, definedGlobals, observe, removeGlobalsExcept } from './isolate.ts';
import type { Observed } from './isolate.ts';
import { exportedComponents, nullProps, renderer } from './render.ts';
import type { Markup, Render } from './render.ts';
import { hung } from './time-limit.ts';

type Entry = ProbeInput['entries'][number];

/** Undefined if it throws: that has been reported for its entry or example, or does not matter. */
const ifLoaded = async (loading: Promise<Module>): Promise<Module | undefined> =>
	Promise.allSettled([loading]).then(([result]) =>
		result.status === 'fulfilled' ? result.value : undefined
	);

function refuseExit(): never {
	throw new Error('A component tried to end the process.');
}

export class Session {
	private readonly start: ProbeStart;
	private readonly input: ProbeInput;
	private readonly loader: Loader;
	private readonly reply: (reply: ProbeProtocol['reply']) => void;
	private readonly done: Set<string>;
	private readonly causes = new Map<string, Promise<Partial<Thrown>>>();
	private readonly componentFiles = new Map<unknown, string>();
	private render?: Render;

	constructor(start: ProbeStart, input: ProbeInput, loader: Loader, reply: Session['reply']) {
		this.start = start;
		this.input = input;
		this.loader = loader;
		this.reply = reply;
		this.done = new Set(input.done);
	}

	async run(): Promise<void> {
		const { entries, examples, mayRestart } = this.input;
		for (const entry of entries) {
			const before = definedGlobals().length;
			const module = await this.importEntry(entry);
			if (module) await this.renderExports(entry, module);
			// Its modules stay loaded, so removing the globals could make a later entry throw that works alone.
			if (mayRestart && definedGlobals().length > before && entry !== entries.at(-1))
				return this.reply({ kind: 'restart' });
		}
		for (const example of examples) await this.renderScene(example);
		this.reply({ kind: 'finished' });
	}

	private async importEntry(entry: Entry): Promise<Module | undefined> {
		this.reply({ kind: 'importing', entry: entry.file });
		const { value, thrown, absent } = this.mapped(await observe(() => this.loader.importFrom(entry)));
		const cause = thrown && (await remember(this.causes, thrown.message, () => this.investigate(thrown)));
		const outcome: ImportOutcome = { entry: entry.file, absent, thrown: thrown && { ...thrown, ...cause } };
		if (!thrown && entry.components.length > 0) outcome.wrapped = await this.wrappedDefaults(entry);
		this.reply({ kind: 'imported', outcome });
		return thrown ? undefined : value;
	}

	/** What the error alone does not say. */
	private async investigate({ message }: Thrown): Promise<Pick<Thrown, 'dependency' | 'missing'>> {
		const { dependencies } = this.input;
		// A module that threw throws the same again, which tells through which import it came.
		for (const [index, dependency] of dependencies.entries()) {
			const thrown = await this.loader.importFrom(dependency).then(() => undefined, describeThrown);
			const withoutImporter = (text = ''): string => text.replace(/ imported from .*/, '');
			if (thrown && withoutImporter(thrown.message) === withoutImporter(message))
				return { dependency: index };
		}
		const name = /(?:Named export|does not provide an export named) '(.+?)'/.exec(message)?.[1];
		const specifier = /requested module '(.+?)'/.exec(message)?.[1];
		if (!name || !specifier) return {};
		const dependency = dependencies.find((each) => each.specifier === specifier);
		const module = dependency && (await ifLoaded(this.loader.importFrom(dependency)));
		return { missing: { name, specifier, commonJs: name in Object(module?.default) } };
	}

	private async wrappedDefaults({ uses }: Entry): Promise<string[]> {
		const wrapped: string[] = [];
		for (const dependency of uses.map((index) => this.input.dependencies[index]!)) {
			const exported = (await ifLoaded(this.loader.importFrom(dependency)))?.default;
			if (typeof exported === 'object' && exported && 'default' in exported)
				wrapped.push(dependency.specifier);
		}
		return wrapped;
	}

	private async renderExports({ components }: Entry, module: Module): Promise<void> {
		const left = components.filter((file) => !this.done.has(file));
		for (const file of left) {
			const component = await ifLoaded(this.loader.load(file));
			if (component) this.componentFiles.set(component.default, file);
		}
		const exported = exportedComponents(module, this.componentFiles);
		for (const file of left.filter((each) => exported.has(each)))
			await this.renderScene({ file, layouts: [], isExample: false });
	}

	private async renderScene(scene: Scene): Promise<void> {
		if (this.done.has(scene.file)) return;
		this.done.add(scene.file);
		this.reply({ kind: 'rendering', scene });
		const globals = definedGlobals();
		const attempt = async (work: () => ReturnType<Render>): Promise<Observed<Markup | typeof hung>> => {
			const exit = process.exit.bind(process);
			process.exit = refuseExit;
			const observed = await observe(work);
			process.exit = exit;
			removeGlobalsExcept(globals);
			return this.mapped(observed);
		};
		const report = (shown: Scene, { value, ...rest }: Observed<Markup | typeof hung>): SceneOutcome => ({
			...rest,
			...(value === hung ? { hung: true } : !rest.thrown && value),
			scene: shown
		});

		if (!scene.isExample) {
			const renderWith = (props: object): ReturnType<typeof attempt> =>
				attempt(() => this.renderFile(scene.file, props));
			const outcome = report(scene, await renderWith({}));
			// A store starts only once, so a second render may pass whatever its props. A third tells.
			if (outcome.thrown?.name === 'ReferenceError')
				outcome.isUpToProps = !(await renderWith(nullProps)).thrown && Boolean((await renderWith({})).thrown);
			return this.reply({ kind: 'rendered', outcome });
		}

		// A layout that does not work here must not keep the example from running, so the innermost is left out in turn.
		for (let count = scene.layouts.length; count >= 0; count--) {
			const { file, layouts, mayMisuse } = scene;
			const shown = {
				...scene,
				layouts: layouts.slice(0, count),
				mayMisuse: mayMisuse === true || count < layouts.length
			};
			const parts: unknown[] = [];
			const observed = await attempt(async () => {
				for (const part of [...shown.layouts, file]) parts.push((await this.loader.load(part)).default);
				return this.renderFile(this.start.app!.layoutsComponent, { parts, data, isPage: isPage(file) });
			});
			this.reply({
				kind: 'rendered',
				outcome: { ...report(shown, observed), isImport: parts.length <= count }
			});
			if (!observed.thrown) return;
			// The next attempt may hang.
			if (count > 0) this.reply({ kind: 'rendering', scene });
		}
	}

	private async renderFile(file: string, props: object): ReturnType<Render> {
		const { loader, start } = this;
		const component = (await loader.load(file)).default;
		const importer = start.app?.importer ?? file;
		this.render ??= renderer(
			await ifLoaded(loader.importFrom({ specifier: 'svelte/server', importer })),
			start.app?.isAsync ?? false
		);
		return this.render(component, props);
	}

	private mapped<Value>(observed: Observed<Value>): Observed<Value> {
		const { thrown, absent, warnings } = observed;
		const map = <Item extends { stack: string }>(item: Item): Item => ({
			...item,
			stack: this.loader.mapStack(item.stack)
		});
		// Absent input matters only as the reason for a throw.
		return {
			...observed,
			thrown: thrown && map(thrown),
			absent: thrown ? absent.map(map) : [],
			warnings: warnings.map(map)
		};
	}
}
