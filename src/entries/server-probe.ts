// The child process that imports a package's entry points as a server would.
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { importAs } from '../inspect/server/protocol.ts';
import type { ProbeInput, ProbeOutcome, ProbeStart, Thrown } from '../inspect/server/protocol.ts';
import { registerHooks } from '../inspect/server/register.ts';

const start = JSON.parse(process.argv[2]!) as ProbeStart;
const exit = process.exit.bind(process);
Error.stackTraceLimit = 50;
registerHooks(start);

function describe(error: unknown): Thrown {
	const { name = 'Error', code, message = String(error), stack = '' } = Object(error) as Partial<Thrown>;
	return { name, code, message, stack };
}

const attempt = (specifier: string): Promise<Thrown | undefined> =>
	import(specifier).then(() => undefined, describe);
const record = (outcome: ProbeOutcome): void =>
	fs.appendFileSync(start.resultFile, `${JSON.stringify(outcome)}\n`);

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
	const loaded =
		dependency && !(await attempt(importedBy(dependency)))
			? ((await import(importedBy(dependency))) as { default?: unknown })
			: {};
	return { missing: { name, specifier, commonJs: name in Object(loaded.default) } };
}

let isWaiting = true;
const input = text(process.stdin).finally(() => (isWaiting = false));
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
// Nothing is sent if the gate has died.
const { entries, dependencies } = JSON.parse((await input) || exit(1)) as ProbeInput;

// What a module throws from a timer or an unawaited promise takes a server down just the same.
let late: Thrown | undefined;
process.on('uncaughtException', (error) => (late ??= describe(error)));

const blamed = new Map<string, Partial<Thrown>>();
for (const entry of entries) {
	const early = await attempt(pathToFileURL(entry).href);
	await new Promise(setImmediate);
	const thrown = early ?? late;
	if (thrown && !blamed.has(thrown.message)) blamed.set(thrown.message, await investigate(thrown));
	record({ entry, thrown: thrown && { ...thrown, ...blamed.get(thrown.message) } });
	late = undefined;
}
// Timers that the package started would keep us alive.
exit(0);
