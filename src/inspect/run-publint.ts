import path from 'node:path';
import { publint } from 'publint';
import type { Message } from 'publint';
import { formatMessage } from 'publint/utils';
import { isRecord, valueAt } from '../core/json.ts';
import { chunks, groupBy, uniqueBy } from '../core/lists.ts';
import { normalise } from '../core/paths.ts';
import { readText } from '../core/text.ts';
import type { PublintMessage } from '../model/model.ts';
import type { Manifest } from '../project/manifest.ts';
import type { Publication } from '../project/published.ts';

/** publint searches its whole list of files on each look-up, so a large package is shown to it in parts. */
const modulesPerPart = 100;

/** Runs publint on the packed files and the published manifest, without a package manager. */
export async function runPublint(
	{ dir, manifest }: Publication,
	packed: string[]
): Promise<PublintMessage[]> {
	const named = new Set(stringsIn({ ...manifest, files: [] }).map((value) => stemOf(normalise(value))));
	const modules = groupBy(packed, stemOf);
	const isAlwaysShown = (stem: string): boolean =>
		named.has(stem) || named.has(stem.replace(/\/index$/, '')) || /^(package|index|licen[sc]e)$/i.test(stem);
	const always = packed.filter((file) => isAlwaysShown(stemOf(file)));
	const parts = chunks(
		[...modules].filter(([stem]) => !isAlwaysShown(stem)),
		Math.max(modulesPerPart, always.length)
	);

	const messages: PublintMessage[] = [];
	for (const part of parts.length ? parts : [[]]) {
		const files = [...always, ...part.flatMap(([, names]) => names)].map((file) => ({
			name: `package/${file}`,
			get data() {
				return file === 'package.json' ? JSON.stringify(manifest) : readText(path.join(dir, file));
			}
		}));
		const result = await publint({ pkgDir: 'package', pack: { files } });
		for (const message of result.messages) {
			const text = formatMessage(message, result.pkg, { color: false }) ?? message.code;
			messages.push({ code: message.code, path: message.path, text, ...misformatted(message, manifest) });
		}
	}
	return uniqueBy(messages, ({ code, text }) => (code === 'USE_FILES' ? code : text));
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
