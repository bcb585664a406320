// The one way to talk to a child process of ours: JSON messages, a line each, over two pipes of their own.
// Project code in the child finds no `process.send` and an empty standard input, and what it starts inherits neither pipe.
import { on } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { GateError } from '../errors.ts';
import { lastLines } from '../words.ts';
import { startProcess } from './run.ts';
import type { Command, Exit, ProcessOptions, Running } from './run.ts';

const requestPipe = 3;
const replyPipe = 4;

/** The messages of one kind of child. It gets `start` at once, so that it can load its tools while it waits for a request. */
export interface Protocol {
	start: unknown;
	request: unknown;
	/** Progress and results. */
	reply: unknown;
}

export interface Child<Messages extends Protocol> extends Omit<Running, 'pipes'> {
	send: (request: Messages['request']) => void;
}

const encode = (message: unknown): string => `${JSON.stringify(message)}\n`;

// Not `readline`, which also splits at U+2028, and JSON leaves that unescaped.
function readMessages(pipe: Readable, onMessage: (message: unknown) => void): void {
	let unfinished = '';
	pipe.setEncoding('utf8').on('data', (text: string) => {
		const lines = text.split('\n');
		lines[0] = unfinished + lines[0];
		unfinished = lines.pop()!;
		for (const line of lines) onMessage(JSON.parse(line));
	});
}

/** Starts a script that calls `connect`. Every reply has been delivered by the time `exited` resolves. */
export function startChild<Messages extends Protocol>(
	command: Command,
	options: ProcessOptions,
	start: Messages['start'],
	onReply: (reply: Messages['reply']) => void
): Child<Messages> {
	const { pipes, ...running } = startProcess(command, options, replyPipe + 1);
	const send = (message: unknown): void => void (pipes[requestPipe] as Writable).write(encode(message));
	readMessages(pipes[replyPipe] as Readable, onReply);
	send(start);
	return { ...running, send };
}

/** The error for a child that hung or died before it finished its work. */
export function childFailure(doing: string, { timedOut, status, output }: Exit, seconds: number): GateError {
	const how = timedOut
		? `was stopped after ${seconds} s`
		: `died (${typeof status === 'number' ? `exit status ${status}` : status})`;
	return new GateError(`The process that was ${doing} ${how}.\n${lastLines(output, 10)}`.trim());
}

/** The child's end. */
export async function connect<Messages extends Protocol>(): Promise<{
	start: Messages['start'];
	/** The channel keeps the process alive only while this waits. */
	nextRequest: () => Promise<Messages['request']>;
	/** Synchronous, so that a crash, an endless loop or `process.exit` right after it loses nothing. */
	reply: (reply: Messages['reply']) => void;
}> {
	const pipe = new net.Socket({ fd: requestPipe, writable: false });
	// The gate has died.
	pipe.on('close', () => process.exit(1));
	readMessages(pipe, (message) => pipe.emit('message', message));
	const messages = on(pipe, 'message');
	async function nextRequest(): Promise<unknown> {
		pipe.ref();
		const [message] = (await messages.next()).value as unknown[];
		pipe.unref();
		return message;
	}
	return {
		start: await nextRequest(),
		nextRequest,
		reply: (reply) => fs.writeFileSync(replyPipe, encode(reply))
	};
}
