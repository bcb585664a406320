import { isatty } from 'node:tty';
import { runnerLog, terminalLog } from '../../report/logs.ts';
import { fenced } from '../../report/plain.ts';

const onRunner = process.env.GITHUB_ACTIONS === 'true';

export const log = onRunner ? runnerLog(process.stderr) : terminalLog(process.stderr);

// On a pipe `isTTY` is undefined despite its type, which picocolors takes as leave to colour on CI and Windows.
export const colour =
	!process.env.NO_COLOR &&
	(process.env.FORCE_COLOR ? process.env.FORCE_COLOR !== '0' : isatty(process.stdout.fd));

export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
	log.clear();
	stream.write(text);
}

/** In a job's `run` step, text for people is read by the runner too. */
export const forPeople = (text: string): string => (onRunner ? fenced(text) : text);
