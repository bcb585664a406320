/** A reason why the gate could not check, worded for the user. Any other throw is a bug of ours. */
export class GateError extends Error {
	override name = 'GateError';
}

export function messageOf(error: unknown): string {
	return error instanceof Error ? error.message : String(error);
}

/** Expected failures read as one sentence; anything else keeps its stack for a bug report. */
export function explain(error: unknown): string {
	if (!(error instanceof Error)) return String(error);
	const expected = error.name === 'GateError' || 'syscall' in error;
	return expected ? error.message : `Unexpected failure: ${error.stack ?? error.message}`;
}

export function codeOf(error: unknown): string | undefined {
	const code = (error as { code?: unknown } | null | undefined)?.code;
	return typeof code === 'string' ? code : undefined;
}
