import type { Log } from '../base/log.ts';
import { shorten } from '../base/words.ts';
import { fenced, printable, quoted } from './plain.ts';

/** For a job's log: every step stays, and nothing can pass for a workflow command. */
export function runnerLog(stream: NodeJS.WritableStream): Log {
	const info = (text: string): void => void stream.write(fenced(`${printable(text)}\n`));
	return {
		step: info,
		info,
		output(title, text) {
			info(`${title}:`);
			stream.write(fenced(`${quoted(text).join('\n')}\n`));
		}
	};
}

/** For a terminal: the current step shows on one line, which `clear` removes. */
export function terminalLog(stream: NodeJS.WriteStream): Log & { clear: () => void } {
	const clear = (): void => void (stream.isTTY && stream.write('\r\x1b[K'));
	const print = (lines: string[]): void => {
		clear();
		stream.write(`${lines.join('\n')}\n`);
	};
	return {
		clear,
		step(text) {
			clear();
			if (stream.isTTY) stream.write(shorten(`${printable(text)} …`, (stream.columns || 80) - 1));
		},
		info: (text) => print([printable(text)]),
		output: (title, text) => print([printable(`${title}:`), ...quoted(text)])
	};
}
