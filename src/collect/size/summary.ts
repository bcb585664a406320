// The sizes as the report gives them: with their limits, and beside earlier ones.
import type { ExportSize, Size, SizePart, Sizes } from './evidence.ts';
import { limitOf } from './limits.ts';
import type { SizeLimit } from './limits.ts';

export interface ExportSummary extends Size, Pick<ExportSize, 'name' | 'entry'> {
	limit?: number;
	/** Absent for an export that is new, or was not measured then. */
	before?: Size;
	/** The largest, and those that grew most. */
	parts: (SizePart & { before?: number })[];
}

export interface SizeSummary {
	/** The commit or the version that `before` is of. */
	against?: string;
	whole: Size & { before?: Size };
	total: number;
	isSample?: boolean;
	/** The largest first. */
	exports: ExportSummary[];
}

export interface EarlierSizes {
	sizes: Sizes;
	label: string;
}

const mostParts = 5;

export const bytesOf = ({ js, css }: Size): number => js + css;

export const growthOf = ({ bytes, before = bytes }: ExportSummary['parts'][number]): number => bytes - before;

/** "310 B", "3.2 kB". A kB is 1000 bytes, as in Vite's output. */
export const formatBytes = (bytes: number): string =>
	bytes < 1000 ? `${bytes} B` : `${Number((bytes / 1000).toFixed(1))} kB`;

export function summariseSizes(sizes: Sizes, limits: SizeLimit[], earlier?: EarlierSizes): SizeSummary {
	const idOf = ({ entry, name }: ExportSize): string => `${entry}\0${name}`;
	const earlierExports = new Map(earlier?.sizes.exports.map((each) => [idOf(each), each]));
	const exports = sizes.exports.map((each): ExportSummary => {
		const { name, entry, js, css } = each;
		const before = earlierExports.get(idOf(each));
		const partsBefore = new Map(before?.parts.map((part) => [part.name, part.bytes]));
		const parts = each.parts.map((part) => ({
			...part,
			before: before && (partsBefore.get(part.name) ?? 0)
		}));
		const grown = parts
			.filter((part) => growthOf(part) > 0)
			.sort((a, b) => growthOf(b) - growthOf(a))
			.slice(0, mostParts);
		return {
			name,
			entry,
			js,
			css,
			limit: limitOf(limits, name)?.bytes,
			before: before && { js: before.js, css: before.css },
			parts: parts.filter((part, index) => index < mostParts || grown.includes(part))
		};
	});
	return {
		against: earlier?.label,
		whole: { ...sizes.whole, before: earlier?.sizes.whole },
		total: sizes.total,
		isSample: sizes.isSample,
		exports: exports.sort((a, b) => bytesOf(b) - bytesOf(a))
	};
}
