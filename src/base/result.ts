/** A value, or the reason why there is none. Unlike an error, such a reason is expected, and is told to the user. */
export type Result<Value> =
	{ ok: true; value: Value; reason?: undefined } | { ok: false; value?: undefined; reason: string };

export const available = <Value>(value: Value): Result<Value> => ({ ok: true, value });

export const unavailable = (reason: string): Result<never> => ({ ok: false, reason });
