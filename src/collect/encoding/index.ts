import { isUtf8 } from 'node:buffer';
import { Lines, decode, isUtf16, readBytes } from '../../base/text.ts';
import type { Point } from '../../base/text.ts';

/** A file that is saved in a form that the tools cannot read. */
export interface EncodingError {
	file: string;
	encoding: 'utf-16' | 'not-utf-8' | 'byte-order-mark';
	/** The first character that is not UTF-8. */
	point?: Point;
}

/** Node refuses a manifest that is not UTF-8, so nothing of such a package can run. `shownAs` is its path in reports. */
export function manifestEncodingErrors(file: string, shownAs: string): EncodingError[] {
	const bytes = readBytes(file);
	if (isUtf16(bytes)) return [{ file: shownAs, encoding: 'utf-16' }];
	if (isUtf8(bytes)) return [];
	const lines = new Lines(decode(bytes));
	return [{ file: shownAs, encoding: 'not-utf-8', point: lines.pointAt(lines.text.indexOf('\uFFFD')) }];
}
