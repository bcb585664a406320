// The child process that imports a package's entry points, and renders their components, as a server would.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { connect } from '../../base/process/child.ts';
import { webStorage } from '../../base/syntax/global-names.ts';
import { divertWrites } from '../../collect/server/divert-writes.ts';
import { describeThrown, importAs } from '../../collect/server/protocol.ts';
import type { ProbeInput, ProbeProtocol, Thrown } from '../../collect/server/protocol.ts';
import { registerHooks } from '../../collect/server/register.ts';
import { exportedComponents, renderComponent } from '../../collect/server/render.ts';
import type { Render } from '../../collect/server/render.ts';
import { eachInTime } from '../../collect/server/time-limit.ts';

const { start, nextRequest, reply } = await connect<ProbeProtocol>();
const exit = process.exit.bind(process);
Error.stackTraceLimit = 50;
registerHooks(start);
// Node 25 has them. The result must not depend on which Node runs the gate.
for (const name of webStorage) Reflect.deleteProperty(globalThis, name);

const attempt = (specifier: string): Promise<Thrown | undefined> =>
	import(specifier).then(() => undefined, describeThrown);

const importedBy = ({ specifier, importer }: ProbeInput['dependencies'][number]): string =>
	importAs + encodeURIComponent(JSON.stringify([specifier, pathToFileURL(importer).href]));

/** What the error alone does not say. */
async function investigate({ message }: Thrown): Promise<Pick<Thrown, 'dependency' | 'missing'>> {
	// A module that threw throws the same again, which tells through which import it came.
	for (const [index, dependency] of dependencies.entries()) {
		if ((await attempt(importedBy(dependency)))?.message === message) return { dependency: index };
	}
	const name = /(?:Named export|does not provide an export named) '(.+?)'/.exec(message)?.[1];
	const specifier = /requested module '(.+?)'/.exec(message)?.[1];
	if (!name || !specifier) return {};
	const dependency = dependencies.find((each) => each.specifier === specifier);
	const module =
		dependency && !(await attempt(importedBy(dependency)))
			? ((await import(importedBy(dependency))) as { default?: unknown })
			: {};
	return { missing: { name, specifier, commonJs: name in Object(module.default) } };
}

let isWaiting = true;
const input = nextRequest().finally(() => (isWaiting = false));
for (const specifier of start.likely) {
	if (!isWaiting) break;
	// The first import throws, so the second is read, compiled and linked, but never run.
	const imports = [
		`data:text/javascript,throw 0`,
		importedBy({ specifier, importer: path.join(start.dir, 'package.json') })
	];
	await attempt(
		`data:text/javascript,${encodeURIComponent(imports.map((each) => `import ${JSON.stringify(each)};`).join(''))}`
	);
}
const { entries, components, dependencies } = await input;
divertWrites(start);

// What a module throws from a timer or an unawaited promise crashes a server just the same.
let late: Thrown | undefined;
process.on('uncaughtException', (error) => (late ??= describeThrown(error)));

const blamed = new Map<string, Partial<Thrown>>();
const loaded: string[] = [];
for (const entry of entries) {
	const early = await attempt(pathToFileURL(entry).href);
	await new Promise(setImmediate);
	const thrown = early ?? late;
	if (thrown && !blamed.has(thrown.message)) blamed.set(thrown.message, await investigate(thrown));
	reply({ entry, thrown: thrown && { ...thrown, ...blamed.get(thrown.message) } });
	if (!thrown) loaded.push(entry);
	late = undefined;
}

/** What each specifier exports. One that throws is left out: that has been reported for its entry, or does not matter. */
async function modulesOf(
	names: string[],
	specifierOf: (name: string) => string
): Promise<Map<string, { default?: unknown; render?: Render }>> {
	const results = await Promise.allSettled(names.map((name) => import(specifierOf(name))));
	return new Map(
		results.flatMap((result, index) =>
			result.status === 'fulfilled' ? [[names[index]!, result.value as object]] : []
		)
	);
}

async function renderAll(): Promise<void> {
	const urlOf = (file: string): string => pathToFileURL(file).href;
	const own = await modulesOf(components, urlOf);
	const files = new Map([...own].map(([file, module]) => [module.default, file]));
	const exported = exportedComponents([...(await modulesOf(loaded, urlOf)).values()], files);
	const importers = new Map(dependencies.map(({ specifier, importer }) => [specifier, importer]));
	const imported = await modulesOf([...new Set([...importers.keys(), 'svelte/server'])], (specifier) =>
		importedBy({ specifier, importer: importers.get(specifier) ?? components[0]! })
	);
	const defaultExports = new Map([...imported].map(([specifier, module]) => [specifier, module.default]));
	const render = imported.get('svelte/server')?.render;

	const toRender = components.filter((file) => exported.has(file));
	reply({ toRender });
	process.exit = (): never => {
		throw new Error('A component tried to end the process.');
	};
	// Nothing is awaited from here on, so no timer or promise of one component can disturb the next.
	eachInTime(
		toRender,
		(component) =>
			reply({ component, ...renderComponent(own.get(component)!.default, render, defaultExports) }),
		(component) => reply({ component, rendered: false })
	);
}

if (loaded.length > 0 && components.length > 0) await renderAll();
else reply({ toRender: [] });
// Timers that the package started would keep us alive.
exit(0);
