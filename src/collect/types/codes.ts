import type { TypeDiagnostic } from './evidence.ts';

/**
 * TypeScript's errors after which a type is `any` or another than was meant. Others, such as an unmet
 * constraint, leave the type intact, and `skipLibCheck` hides them.
 */
const codes = {
	name: [2304, 2503, 2552, 2580, 2581, 2582, 2591, 2592, 2593, 2833, 2867, 2868],
	member: [1192, 2305, 2459, 2460, 2613, 2614, 2694, 2724],
	index: [2339, 2536, 2537, 2538],
	subpath: [2307],
	untyped: [7016],
	invalid: [2300, 2303, 2314, 2315, 2440, 2451, 2456, 2502, 2693, 2707, 2709, 2749]
} satisfies Partial<Record<TypeDiagnostic['kind'], number[]>>;

export const kindOfCode = (code: number): keyof typeof codes | undefined =>
	(Object.keys(codes) as (keyof typeof codes)[]).find((kind) => codes[kind].includes(code));
