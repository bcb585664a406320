// Keeps what one entry or component does to globals and timers from hiding, or being blamed on, another.
import net from 'node:net';
import { browserGlobals } from '../../../base/syntax/global-names.ts';
import { createObserver, observerName } from '../observer.ts';
import { describeThrown } from '../protocol.ts';
import type { SceneOutcome, Thrown } from '../protocol.ts';

const observer = createObserver();
Reflect.set(globalThis, observerName, observer);
export const { data } = observer;

const { setTimeout: realTimeout, setInterval: realInterval } = globalThis;
let timers: NodeJS.Timeout[] = [];
let warnings: SceneOutcome['warnings'] = [];
let late: Thrown | undefined;

export const sleep = (milliseconds: number): Promise<void> =>
	new Promise((resolve) => realTimeout(resolve, milliseconds));

/** Called once, before any of the package's code runs. */
export function startObserving(): void {
	// What a module throws from a timer or an unawaited promise crashes a server just the same.
	process.on('uncaughtException', (error) => (late ??= describeThrown(error)));
	for (const [name, start] of Object.entries({ setTimeout: realTimeout, setInterval: realInterval })) {
		const apply = (target: typeof start, self: unknown, args: unknown[]): NodeJS.Timeout => {
			timers.push(Reflect.apply(target, self, args) as NodeJS.Timeout);
			return timers.at(-1)!;
		};
		Reflect.set(globalThis, name, new Proxy(start, { apply }));
	}
	console.error = (message: unknown): void => {
		if (typeof message === 'string' && message.startsWith('node_invalid_placement_ssr'))
			warnings.push({ message, stack: new Error().stack ?? '' });
	};
}

/** No connection is made from here on, by `fetch` or in any other way. */
export function refuseNetwork(): void {
	const refusal = (): Error => {
		observer.lacks('network');
		return new Error('svelte-gate refuses network requests.');
	};
	globalThis.fetch = (): Promise<never> => Promise.reject(refusal());
	net.Socket.prototype.connect = function (this: net.Socket): net.Socket {
		return this.destroy(refusal());
	};
}

export type Observed<Value> = Pick<SceneOutcome, 'ran' | 'absent' | 'warnings' | 'thrown'> & {
	value?: Value;
};

/** Does the work, lets what it has scheduled for right away run, and cancels its other timers. */
export async function observe<Value>(work: () => Promise<Value>): Promise<Observed<Value>> {
	[observer.ran, observer.absent, warnings, late] = [new Set(), [], [], undefined];
	const result = await work().then(
		(value) => ({ value, thrown: undefined }),
		(error) => ({ thrown: describeThrown(error) })
	);
	const isImmediate = (timer: NodeJS.Timeout): boolean => Number(Reflect.get(timer, '_idleTimeout')) <= 1;
	for (const timer of timers) if (!isImmediate(timer)) clearTimeout(timer);
	await (timers.some(isImmediate) ? sleep(1) : new Promise(setImmediate));
	timers.forEach(clearTimeout);
	timers = [];
	return {
		...result,
		thrown: result.thrown ?? late,
		ran: [...observer.ran],
		absent: observer.absent,
		warnings
	};
}

/** The browser globals that exist now. A server has none, until some code defines them. */
export const definedGlobals = (): string[] =>
	Object.getOwnPropertyNames(globalThis).filter((name) => browserGlobals.has(name));

export function removeGlobalsExcept(kept: string[]): void {
	for (const name of definedGlobals()) if (!kept.includes(name)) Reflect.deleteProperty(globalThis, name);
}
