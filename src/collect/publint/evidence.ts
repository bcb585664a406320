import type { Message } from 'publint';
import { moduleTypeOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { isNodeEntry } from '../files/server-entries.ts';

export interface PublintMessage extends Pick<Message, 'code' | 'path'> {
	text: string;
	/** For a file in the wrong module format: which, and what it is written in. */
	file?: string;
	format?: string;
}

/** Whether a file in the wrong format makes Node throw. Bundlers go by its syntax, and so does Node where nothing declares a format. */
export function breaksInNode({ code, file, format }: PublintMessage, model: Model): boolean {
	if (file === undefined) return false;
	const isDeclared =
		code === 'FILE_INVALID_EXPLICIT_FORMAT' || format === 'CJS' || moduleTypeOf(model, file) === 'commonjs';
	return isDeclared && isNodeEntry(model, file);
}
