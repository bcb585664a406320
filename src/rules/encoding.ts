import { isUtf8 } from 'node:buffer';
import { Lines, decode, isUtf16, readBytes } from '../core/text.ts';
import type { Finding } from '../findings/finding.ts';

export const utf16Wording = {
	message: 'This file is saved as UTF-16, and build tools read it as UTF-8.',
	fix: 'Save it as UTF-8.'
};

export const encodingFinding = (file: string, wording = utf16Wording): Finding => ({
	rule: 'file-encoding',
	severity: 'error',
	...wording,
	file
});

/** Node refuses a manifest that is not UTF-8, so nothing of such a package can run. `shownAs` is its path in reports. */
export function manifestEncodingFindings(file: string, shownAs: string): Finding[] {
	const bytes = readBytes(file);
	if (isUtf16(bytes)) return [encodingFinding(shownAs)];
	if (isUtf8(bytes)) return [];
	const lines = new Lines(decode(bytes));
	const wording = {
		message:
			'This character is saved in another encoding than UTF-8, such as Latin-1, and Node refuses such a package.json.',
		fix: 'Save the file as UTF-8.'
	};
	return [{ ...encodingFinding(shownAs, wording), ...lines.pointAt(lines.text.indexOf('\uFFFD')) }];
}
