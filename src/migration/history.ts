import * as v from 'valibot';
import { GateError } from '../base/errors.ts';
import { percentOf } from './report.ts';
import type { Counts } from './report.ts';

/** Two years of weekly runs, in about 5 kB. */
const maxPoints = 104;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** Stored in users' issues: every later release must be able to read it. */
const historySchema = v.object({
	format: v.literal(1),
	points: v.array(v.tuple([v.pipe(v.string(), v.isoDate()), count, count, count, count]))
});

export interface Point extends Counts {
	date: string;
}

export function parseHistory(stored: string): Point[] {
	let value: unknown;
	try {
		value = JSON.parse(stored);
	} catch (error) {
		throw new GateError('its history is damaged', { cause: error });
	}
	const result = v.safeParse(historySchema, value);
	if (!result.success)
		throw new GateError(
			result.issues[0].path?.[0].key === 'format'
				? 'its history has the format of a newer svelte-gate'
				: 'its history is damaged'
		);
	return result.output.points.map(([date, done, automatic, review, manual]) => ({
		date,
		done,
		automatic,
		review,
		manual,
		total: done + automatic + review + manual
	}));
}

export function printHistory(points: Point[]): string {
	return JSON.stringify({
		format: 1,
		points: points.map(({ date, done, automatic, review, manual }) => [date, done, automatic, review, manual])
	});
}

/** Over the limit, points of the older half are dropped where they are densest, which keeps the start and the trend. */
export function withPoint(history: Point[], point: Point): Point[] {
	const points = [...history, point];
	while (points.length > maxPoints) {
		const gaps = points
			.slice(1, maxPoints / 2)
			.map((_point, index) => Date.parse(points[index + 2]!.date) - Date.parse(points[index]!.date));
		points.splice(gaps.indexOf(Math.min(...gaps)) + 1, 1);
	}
	return points;
}

/** A finished migration closes the issue, and more files left than before reopens it. Otherwise it stays as people left it. */
export function stateAfter(points: Point[]): 'open' | 'closed' | undefined {
	const [now, before] = [points.at(-1)!, points.at(-2)];
	if (percentOf(now) === 100) return 'closed';
	return before && now.total - now.done > before.total - before.done ? 'open' : undefined;
}
