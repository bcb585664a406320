import { patchOf } from '../base/patch.ts';
import type { Migration } from './migrate.ts';

/** The automatic conversions, for `git apply`. Each file keeps its line ends and byte-order mark. */
export function renderPatch({ report, conversions }: Migration): string {
	const patches = report.files
		.filter(({ status }) => status === 'automatic')
		.map(({ file }) => {
			const { before, after } = conversions.get(file)!;
			const restored =
				(before.startsWith('\uFEFF') ? '\uFEFF' : '') +
				(before.includes('\r\n') ? after!.replaceAll('\n', '\r\n') : after!);
			return patchOf(file, before, restored);
		});
	return patches.join('');
}
