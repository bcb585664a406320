import type { Severity } from '../findings/finding.ts';
import type { Model, PublintMessage } from '../model/model.ts';
import type { Problem } from './rule.ts';

/** Our own rules say these, with more to go on. */
const ownCodes = [
	'HAS_ESM_MAIN_BUT_NO_EXPORTS',
	'HAS_MODULE_BUT_NO_EXPORTS',
	'EXPORTS_GLOB_NO_MATCHED_FILES',
	'LOCAL_DEPENDENCY',
	'TYPES_NOT_EXPORTED',
	// The packager resolves `imports`, so its targets need not ship.
	'IMPORTS_GLOB_NO_MATCHED_FILES'
];
const ownFields = ['exports', 'imports', 'main', 'module', 'types', 'typings', 'bin'];

const fixes: Partial<Record<PublintMessage['code'], string>> = {
	EXPORTS_TYPES_SHOULD_BE_FIRST: 'Move "types" to the top of its object.',
	EXPORTS_DEFAULT_SHOULD_BE_LAST: 'Move "default" to the end of its object.',
	EXPORTS_VALUE_INVALID: 'Start the path with "./".',
	FILE_DOES_NOT_EXIST: 'Correct the path, or add the file to "files".',
	USE_TYPE: 'Add `"type": "module"`.',
	USE_FILES: 'List what should ship in "files".',
	USE_LICENSE: 'Add a "license" field.'
};

export function publintProblems(model: Model): Problem[] {
	const isOwn = ({ code, path }: PublintMessage): boolean =>
		ownCodes.includes(code) ||
		(code === 'FILE_DOES_NOT_EXIST' && ownFields.includes(path[0] ?? '')) ||
		(code === 'EXPORTS_MISSING_ROOT_ENTRYPOINT' && typeof model.manifest.svelte === 'string');

	return (model.publint ?? [])
		.filter((message) => !isOwn(message))
		.map(({ code, type, path, text }) => ({
			rule: 'publint',
			code,
			severity: severityOf({ code, type, path }, model),
			message: `${text} (${code})`,
			fix: fixes[code] ?? `See https://publint.dev/rules#${code.toLowerCase()}`,
			at: { key: path.map((key) => (/^\d+$/.test(key) ? Number(key) : key)) }
		}));
}

/** publint's severity, unless nobody who uses a Svelte library would break. */
function severityOf({ code, type, path }: Omit<PublintMessage, 'text'>, { manifest }: Model): Severity {
	const isAdvice =
		type === 'suggestion' ||
		code === 'INVALID_REPOSITORY_VALUE' ||
		// It is legal, and every tool takes its first item.
		code === 'EXPORTS_FALLBACK_ARRAY_USE' ||
		// Only bundlers follow the `svelte` condition, and they go by a file's syntax.
		(code === 'FILE_INVALID_FORMAT' && path.includes('svelte'));
	if (isAdvice) return 'notice';
	// What is left of this code concerns fields that `exports` overrides.
	return code === 'FILE_DOES_NOT_EXIST' && manifest.exports ? 'warning' : type;
}
