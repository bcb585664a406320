// The child process that imports a package's entry points as a server would.
import fs from 'node:fs';
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { importAs } from './server/protocol.ts';
import type { ProbeInput, ProbeOutcome, Thrown } from './server/protocol.ts';

const inputFile = process.argv[2]!;
const { entries, dependencies, resultFile } = JSON.parse(fs.readFileSync(inputFile, 'utf8')) as ProbeInput;
const exit = process.exit.bind(process);
Error.stackTraceLimit = 50;
register(new URL('server-hooks.js', import.meta.url), { data: inputFile });

function describe(error: unknown): Thrown {
	const { name = 'Error', code, message = String(error), stack = '' } = Object(error) as Partial<Thrown>;
	return { name, code, message, stack };
}

const attempt = (specifier: string): Promise<Thrown | undefined> =>
	import(specifier).then(() => undefined, describe);
const record = (outcome: ProbeOutcome): void => fs.appendFileSync(resultFile, `${JSON.stringify(outcome)}\n`);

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
