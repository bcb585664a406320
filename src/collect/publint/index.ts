import path from 'node:path';
import { publint } from 'publint';
import type { Message } from 'publint';
import { formatMessage } from 'publint/utils';
import { isRecord, valueAt } from '../../base/json.ts';
import { chunks, groupBy, unique, uniqueBy } from '../../base/lists.ts';
import { ancestors, normalise } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import type { Manifest } from '../../project/manifest.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import type { PublintMessage } from './evidence.ts';

/** publint searches its whole list of files on each look-up, so a large package is shown to it in parts. */
const modulesPerPart = 25;

/** Runs publint on the packed files and the published manifest, without a package manager. */
export async function collectPublint({
	publication: { dir, manifest },
	packed
}: Pick<PackedPackage, 'publication' | 'packed'>): Promise<Collected<PublintMessage[]>> {
	const messages: PublintMessage[] = [];
	for (const part of partsOf(manifest, packed)) {
		const files = part.map((file) => ({
			name: `package/${file}`,
			get data() {
				return file === 'package.json' ? JSON.stringify(manifest) : readText(path.join(dir, file));
			}
		}));
		const result = await publint({ pkgDir: 'package', pack: { files } });
		for (const message of result.messages) {
			// A part cannot tell that a wildcard matches nothing. Our own rules do.
			if (message.code === 'EXPORTS_GLOB_NO_MATCHED_FILES') continue;
			const text = formatMessage(message, result.pkg, { color: false }) ?? message.code;
			messages.push({ code: message.code, path: message.path, text, ...misformatted(message, manifest) });
		}
	}
	return collected(uniqueBy(messages, ({ code, text }) => (code === 'USE_FILES' ? code : text)));
}

/** Each part holds some of the modules, and all else that publint reads to check them. */
function partsOf(manifest: Manifest, packed: string[]): string[][] {
	const values = stringsIn({ ...manifest, files: [] }).map(normalise);
	const named = new Set(values.flatMap((value) => [stemOf(value), `${value}/index`]));
	const isAlwaysShown = (stem: string): boolean =>
		named.has(stem) || /^(package|index|licen[sc]e)$/i.test(stem);
	const always = packed.filter((file) => isAlwaysShown(stemOf(file)));
	const others = [...groupBy(packed, stemOf)].filter(([stem]) => !isAlwaysShown(stem));
	const parts = chunks(others, Math.max(modulesPerPart, always.length));

	const isPacked = new Set(packed);
	return (parts.length ? parts : [[]]).map((part) => {
		const files = [...always, ...part.flatMap(([, names]) => names)];
		// The nearest package.json says which format a file is taken to be in.
		const manifests = unique(files.map((file) => path.posix.dirname(file)))
			.flatMap((folder) => ancestors(folder))
			.map((folder) => path.posix.join(folder, 'package.json'));
		return unique([...files, ...manifests.filter((file) => isPacked.has(file))]);
	});
}

function misformatted(
	{ code, args, path: keys }: Message,
	manifest: Manifest
): Pick<PublintMessage, 'file' | 'format'> {
	if (code !== 'FILE_INVALID_FORMAT' && code !== 'FILE_INVALID_EXPLICIT_FORMAT') return {};
	const named = args.actualFilePath ?? String(valueAt(manifest, keys));
	return { file: normalise(named).replace(/^\//, ''), format: args.actualFormat };
}

/** `a/b` of `a/b.js` and `a/b.d.ts`, which publint compares and so must see together. */
const stemOf = (file: string): string => file.replace(/(?<=[^/])\.[^/]*$/, '');

function stringsIn(value: unknown): string[] {
	if (typeof value === 'string') return [value];
	return isRecord(value) || Array.isArray(value) ? Object.values(value).flatMap(stringsIn) : [];
}
