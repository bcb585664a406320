import { createHash } from 'node:crypto';

export function sha256(data: string | Uint8Array): string {
	return createHash('sha256').update(data).digest('hex');
}

/** A short hash of plain data, the same whatever order its keys were written in. */
export function digest(value: unknown): string {
	const sortKeys = (_key: string, part: unknown): unknown =>
		part && typeof part === 'object' && !Array.isArray(part)
			? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
			: part;
	return sha256(JSON.stringify(value, sortKeys)).slice(0, 24);
}
