// The `size-limits` setting.
import type { JsonDocument } from '../base/json.ts';
import type { Point } from '../base/text.ts';
import type { SizeLimit } from '../collect/size/limits.ts';

const units: Record<string, number> = { b: 1, kb: 1e3, kib: 2 ** 10, mb: 1e6, mib: 2 ** 20 };

/** A kB is 1000 bytes, as in Vite's output. */
function parseSize(written: unknown): number | undefined {
	const [, amount, unit = ''] =
		(typeof written === 'string' && /^\s*(\d+|\d*\.\d+)\s*([a-z]+)\s*$/i.exec(written)) || [];
	const factor = Object.hasOwn(units, unit.toLowerCase()) ? units[unit.toLowerCase()] : undefined;
	return factor && Math.round(Number(amount) * factor);
}

export interface WrittenLimit extends SizeLimit {
	point?: Point;
}

export function readSizeLimits(document: JsonDocument, written: Record<string, unknown>): WrittenLimit[] {
	return Object.entries(written).map(([key, size]) => {
		const [pattern, bytes] = [key.trim(), parseSize(size)];
		if (pattern !== '' && bytes !== undefined)
			return { pattern, bytes, point: document.locate(['size-limits', key]) };
		throw document.errorAt(
			['size-limits', key],
			pattern === ''
				? 'a limit in size-limits has no name. Give it the name of an export, or a glob such as "*".'
				: `the limit of "${key}" in size-limits is ${JSON.stringify(size)}, which is no size. Write a number and a unit, such as "500 B" or "2.5 kB".`
		);
	});
}
