import { isRecord } from '../base/json.ts';
import type { JsonPath } from '../base/json.ts';
import { normalise } from '../base/paths.ts';
import type { Manifest } from './manifest.ts';

/** A file, or a pattern of files, that the manifest points at. */
export interface Target {
	/** The top-level key: `exports`, `main`, `bin` and so on. */
	field: string;
	/** The key in `exports` or `imports`. The older fields all stand for `.`. */
	subpath: string;
	conditions: string[];
	/** As written. */
	value: string;
	path: JsonPath;
}

const fileFields = ['svelte', 'main', 'module', 'types', 'typings'];

/** `exports` as a map from subpaths, whichever of its short forms was used. */
export function subpathsOf(exports: unknown): { subpath: string; value: unknown; path: JsonPath }[] {
	if (exports === undefined || exports === null) return [];
	if (isRecord(exports) && Object.keys(exports).some((key) => key.startsWith('.'))) {
		return Object.entries(exports).map(([subpath, value]) => ({
			subpath,
			value,
			path: ['exports', subpath]
		}));
	}
	return [{ subpath: '.', value: exports, path: ['exports'] }];
}

function leaves(value: unknown, base: Omit<Target, 'value'>): Target[] {
	if (typeof value === 'string') return value ? [{ ...base, value }] : [];
	if (Array.isArray(value))
		return value.flatMap((item, index) => leaves(item, { ...base, path: [...base.path, index] }));
	if (!isRecord(value)) return [];
	return Object.entries(value).flatMap(([key, item]) =>
		leaves(item, { ...base, conditions: [...base.conditions, key], path: [...base.path, key] })
	);
}

export function exportTargets(manifest: Manifest): Target[] {
	return subpathsOf(manifest.exports).flatMap(({ subpath, value, path }) =>
		leaves(value, { field: 'exports', subpath, conditions: [], path })
	);
}

/** What a consumer can import or run: `exports`, the older entry fields and `bin`. */
export function publicTargets(manifest: Manifest): Target[] {
	const fields = [...fileFields.filter((field) => typeof manifest[field] === 'string'), 'bin'];
	return [
		...exportTargets(manifest),
		...fields.flatMap((field) =>
			leaves(manifest[field], { field, subpath: '.', conditions: [], path: [field] })
		)
	];
}

export const fileOf = (target: Target): string => normalise(target.value);

/** What `*` stands for if `text` fits `pattern`, in which every `*` is the same text, as in Node. */
export function matchStar(pattern: string, text: string): string | undefined {
	const parts = pattern.split('*');
	if (parts.length === 1) return pattern === text ? '' : undefined;
	const length = (text.length - parts.join('').length) / (parts.length - 1);
	const star = text.slice(parts[0]!.length, parts[0]!.length + length);
	return length > 0 && parts.join(star) === text ? star : undefined;
}
