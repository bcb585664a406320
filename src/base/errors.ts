/** A reason why the gate could not check, worded for the user. Any other throw is a bug of ours. */
export class GateError extends Error {
	override name = 'GateError';
}

const unloadable = 'TOOL_UNLOADABLE';

/** An optional tool is installed but does not load, as when its native binary is missing. */
export function unloadableTool(name: string, why: string): GateError {
	// A code survives the way from a worker, and a class does not.
	return Object.assign(new GateError(`${name} is installed but cannot be loaded: ${why}`), {
		code: unloadable
	});
}

export function loadTool<Tool>(name: string, load: () => Tool): Tool {
	try {
		return load();
	} catch (error) {
		throw unloadableTool(name, messageOf(error).split('\n')[0]!);
	}
}

/** The reason to skip a check whose tool did not load. Any other error is thrown on. */
export function reasonToSkip(error: unknown): string {
	if (codeOf(error) !== unloadable) throw error;
	return messageOf(error);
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
