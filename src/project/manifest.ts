import path from 'node:path';
import { parse } from 'jsonc-parser';
import * as v from 'valibot';
import { GateError } from '../base/errors.ts';
import { JsonDocument, isRecord, printPath } from '../base/json.ts';
import { isFile } from '../base/paths.ts';
import { readText } from '../base/text.ts';

const texts = v.optional(v.record(v.string(), v.string()));

/** Only what the gate cannot work without is checked here; publint checks the rest. */
export const manifestSchema = v.looseObject({
	name: v.optional(v.string()),
	version: v.optional(v.string()),
	files: v.optional(v.array(v.string())),
	scripts: texts,
	dependencies: texts,
	devDependencies: texts,
	peerDependencies: texts,
	optionalDependencies: texts,
	publishConfig: v.optional(v.looseObject({ directory: v.optional(v.string()) }))
});

export type Manifest = v.InferOutput<typeof manifestSchema>;

/** The fields whose packages a consumer has. */
export const consumerFields = ['dependencies', 'peerDependencies', 'optionalDependencies'] as const;
export const dependencyFields = [...consumerFields, 'devDependencies'] as const;
type DependencyField = (typeof dependencyFields)[number];

export interface Package {
	dir: string;
	manifest: Manifest;
	document: JsonDocument;
}

export function readPackage(dir: string): Package {
	const file = path.join(dir, 'package.json');
	if (!isFile(file))
		throw new GateError(`There is no package.json in ${dir}. Name the folder of a Svelte library.`);
	const document = new JsonDocument(file, 'strict');
	if (!isRecord(document.value)) throw document.errorAt([], 'the file must hold a JSON object.');
	const result = v.safeParse(manifestSchema, document.value);
	if (result.success) return { dir, manifest: result.output, document };

	const [issue] = result.issues;
	const keys = (issue.path ?? []).map(({ key }) => key as string | number);
	throw document.errorAt(
		keys,
		`${printPath(keys)} must be of type ${issue.expected}, not ${issue.received}.`
	);
}

/** For a manifest that is not the user's to fix, or may be a template. Unlike `readPackage`, it reads what it can and validates nothing. */
export function parseLooseManifest(text: string): Manifest {
	const value: unknown = parse(text);
	return isRecord(value) ? value : {};
}

export const readLooseManifest = (file: string): Manifest => parseLooseManifest(readText(file));

export function dependencyNames(
	manifest: Manifest,
	fields: readonly DependencyField[] = dependencyFields
): string[] {
	return [...new Set(fields.flatMap((field) => Object.keys(manifest[field] ?? {})))];
}

/** Whether a consumer who installs the package gets, or is asked for, `name`. */
export function declares(manifest: Manifest, name: string): boolean {
	// npm and Yarn take a name in peerDependenciesMeta alone as an optional peer of any version.
	const meta = isRecord(manifest.peerDependenciesMeta) ? manifest.peerDependenciesMeta : {};
	return (
		Object.hasOwn(meta, name) || consumerFields.some((field) => Object.hasOwn(manifest[field] ?? {}, name))
	);
}

/** `@scope/name` of `@scope/name/sub/path`. */
export function packageNameOf(specifier: string): string {
	return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

export const typesPackageOf = (name: string): string => `@types/${name.replace(/^@/, '').replace('/', '__')}`;

export const isPrivate = ({ manifest }: Package): boolean =>
	manifest.private === true || manifest.private === 'true';
