// What a run tells us about itself, on the server and in the browser alike. Modules are changed as they load, so that they report to one global.
import type { AbsentInput } from './protocol.ts';

export interface Observer {
	ran: Set<string>;
	absent: AbsentInput[];
	/** Notes that the caller asked for input that we could not give. */
	lacks: (kind: AbsentInput['kind']) => void;
	/** Stands for a `load` function's data. */
	data: object;
}

export const observerName = '__svelteGate';
export const observer = `globalThis.${observerName}`;

/** A page gets this function as text, so it uses nothing from outside itself. */
export function createObserver(): Observer {
	const self: Observer = {
		ran: new Set(),
		absent: [],
		lacks: (kind) => void self.absent.push({ kind, stack: new Error().stack ?? '' }),
		data: new Proxy(
			{},
			{
				get: (target, key): unknown =>
					typeof key === 'symbol' || key in target ? Reflect.get(target, key) : self.lacks('data'),
				ownKeys: () => (self.lacks('data'), [])
			}
		)
	};
	return self;
}

/** Svelte has kept `getContext` in each of these files. */
export const mayHoldContext = (file: string): boolean =>
	/[\\/]svelte[\\/]src[\\/].*[\\/](context|runtime|lifecycle)\.js$/.test(file);

/** Svelte's own module of `getContext`, changed to note each context that is asked for and absent. */
export function observingContext(code: string): string {
	if (!/^export function getContext\(/m.test(code) || !/^export function hasContext\(/m.test(code))
		return code;
	return `${code}
{
	const [get, has, set, keys] = [getContext, hasContext, setContext, new WeakMap()];
	hasContext = (key) => has(key) || (${observer}.lacks('context'), keys.set(${observer}.absent.at(-1), key), false);
	setContext = (key, value) => {
		const last = ${observer}.absent.findLast((each) => keys.get(each) === key);
		if (last) last.isSetLater = true;
		return set(key, value);
	};
	getContext = (key) => [get(key), hasContext(key)][0];
}`;
}

/** A compiled component that notes when it is set up. The call goes at the end of a line, so the source map stays right. */
export function observingSetUp(file: string, code: string): string {
	const name = /^([\w$]+)\[\$\.FILENAME\] =/m.exec(code)?.[1]?.replaceAll('$', '\\$&');
	const opening = name
		? new RegExp(`^(export default )?function ${name}\\(.*\\) \\{`, 'm')
		: // Svelte 4
			/= create_ssr_component\(\(.*=> \{$|^\tconstructor\(options\) \{$/m;
	return code.replace(opening, (line) => `${line} ${observer}.ran.add(${JSON.stringify(file)});`);
}
