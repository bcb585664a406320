import type { Log } from '../base/log.ts';
import { shorten } from '../base/words.ts';
import { fenced, printable, quoted } from './plain.ts';

/** `clear` ends the current step, before something else is printed. */
type ClearableLog = Log & { clear: () => void };

const liveMilliseconds = 500;
const reminderMilliseconds = 10_000;

/** Shows the current step and its duration at intervals, so a quick run shows none. */
function stepTimer(
	milliseconds: number,
	show: (text: string, duration: string) => void
): { start: (text: string) => void; stop: () => void } {
	let current = { text: '', since: 0 };
	let timer: NodeJS.Timeout | undefined;
	const tick = (): void =>
		show(printable(current.text), ` (${Math.floor((Date.now() - current.since) / 1000)} s)`);
	return {
		start(text) {
			current = { text, since: Date.now() };
			timer ??= setInterval(tick, milliseconds).unref();
		},
		stop() {
			clearInterval(timer);
			timer = undefined;
		}
	};
}

/** For a job's log: every step stays, and nothing can pass for a workflow command. */
export function runnerLog(stream: NodeJS.WritableStream): ClearableLog {
	const write = (text: string): void => void stream.write(fenced(`${printable(text)}\n`));
	const timer = stepTimer(reminderMilliseconds, (text, duration) => write(text + duration));
	const info = (text: string): void => {
		timer.stop();
		write(text);
	};
	return {
		clear: timer.stop,
		step(text) {
			info(text);
			timer.start(text);
		},
		info,
		output(title, text) {
			info(`${title}:`);
			stream.write(fenced(`${quoted(text).join('\n')}\n`));
		}
	};
}

/** On a terminal the current step is one line that is rewritten. Elsewhere it is a new line now and then. */
export function terminalLog(stream: NodeJS.WriteStream): ClearableLog {
	const eraseLine = '\r\x1b[K';
	const timer = stream.isTTY
		? stepTimer(liveMilliseconds, (text, duration) =>
				stream.write(
					eraseLine + shorten(text, Math.max((stream.columns || 80) - duration.length - 1, 1)) + duration
				)
			)
		: stepTimer(reminderMilliseconds, (text, duration) => stream.write(`${text}${duration}\n`));
	const clear = (): void => {
		timer.stop();
		if (stream.isTTY) stream.write(eraseLine);
	};
	const print = (lines: string[]): void => {
		clear();
		stream.write(`${lines.join('\n')}\n`);
	};
	return {
		clear,
		step: timer.start,
		info: (text) => print([printable(text)]),
		output: (title, text) => print([printable(`${title}:`), ...quoted(text)])
	};
}
