import { AsyncLocalStorage } from 'node:async_hooks';
import type { Log } from '../base/log.ts';

const current = new AsyncLocalStorage<HeldLog>();

/** The lines of one piece of work, kept until it is their turn, so that work done side by side reads as if done in order. */
export class HeldLog {
	private held?: (() => void)[] = [];

	/** A log that holds back what is written within `during`. Steps are over by the time that they could be shown. */
	static around(log: Log): Log {
		const write = (print: () => void): void => {
			const held = current.getStore()?.held;
			if (held) held.push(print);
			else print();
		};
		return {
			step: (text) => void (current.getStore()?.held ?? log.step(text)),
			info: (text) => write(() => log.info(text)),
			output: (title, text) => write(() => log.output(title, text))
		};
	}

	during<Value>(work: () => Value): Value {
		return current.run(this, work);
	}

	/** Prints what was held. Later lines are printed at once. */
	release(): void {
		for (const print of this.held ?? []) print();
		this.held = undefined;
	}
}
