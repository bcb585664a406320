import { printPath } from '../../base/json.ts';
import { isForConsumers, isForTypes } from '../../collect/files/entries.ts';
import type { Model } from '../../collect/files/model.ts';
import { declarationOf } from '../../collect/files/resolve.ts';
import { breaksInNode } from '../../collect/publint/evidence.ts';
import type { PublintMessage } from '../../collect/publint/evidence.ts';
import { exportTargets, fileOf, subpathsOf } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';
import { defineRule, error, notice, warning } from '../rule.ts';
import { typesAreFound } from '../types/shared/entry-types.ts';

const variants = {
	usual: notice('Any other code, or a file that only bundlers load'),
	EXPORTS_VALUE_INVALID: error('Node and webpack users of that entry', 'A target does not start with `./`'),
	BIN_FILE_NOT_EXECUTABLE: error('Whoever runs the command', 'A command has no shebang'),
	EXPORTS_DEFAULT_SHOULD_BE_LAST: warning(
		'Those for whom the hidden file is meant',
		'`default` hides a later condition that leads to another file'
	),
	EXPORTS_MISSING_ROOT_ENTRYPOINT: warning(
		'Whoever imports the package by its name',
		'`main` or `module` has no match in `exports`'
	),
	EXPORTS_GLOB_NO_DEPRECATED_SUBPATH_MAPPING: warning('Node users of those entries', 'A key ends in `/`'),
	FILE_INVALID_FORMAT: warning(
		'Node users of that entry',
		'A `.js` file that Node loads is not in the format that `type` declares'
	),
	FILE_INVALID_EXPLICIT_FORMAT: warning(
		'Node users of that entry',
		'A `.mjs` or `.cjs` file that Node loads is in the other format'
	)
};

export default defineRule({
	id: 'publint',
	summary: "One of publint's checks of the manifest and the packed files failed.",
	why: "These cover condition order, module formats and the like. The finding carries publint's code. What another rule here reports is left out.",
	fix: 'Follow the message; https://publint.dev/rules explains each code.',
	variants,
	needs: ['files', 'publint'],
	check: ({ files, publint }) =>
		publint
			.filter((message) => !isReportedElsewhere(message, files))
			.map((message) => {
				const { code, path, text, file } = message;
				const key = path.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
				const risk = riskOfMoving(message, files);
				const moveTo = risk ? undefined : rightPlaces[code];
				return {
					variant: variantOf(message, files),
					subject: `${printPath(key)} ${file ?? ''}`,
					code,
					// One file may be named by several keys.
					cause: file && `${code} ${file}`,
					message: `${text} (${code})`,
					fix:
						code === 'USE_TYPE'
							? typeFix(files)
							: (risk ?? fixes[code] ?? `See https://publint.dev/rules#${code.toLowerCase()}`),
					entry: path[0] === 'exports' && path[1]?.startsWith('.') ? path[1] : undefined,
					changes: moveTo && [{ key, moveTo }],
					at: { key }
				};
			})
});

/** Our own rules report these, with more detail. */
const ownCodes = [
	'HAS_ESM_MAIN_BUT_NO_EXPORTS',
	'HAS_MODULE_BUT_NO_EXPORTS',
	'LOCAL_DEPENDENCY',
	'TYPES_NOT_EXPORTED',
	// publint suggests `false`, which drops imported stylesheets.
	'USE_SIDE_EFFECTS',
	// The packager resolves `imports`, so its targets need not ship.
	'IMPORTS_GLOB_NO_MATCHED_FILES'
];

const ownFields = ['exports', 'imports', 'main', 'module', 'types', 'typings', 'bin'];

const rename =
	'Give the file the extension that the message names, on disk, in package.json and in each import of it. Keep its key in "exports", which apps import it by. A `.svelte.js` file must keep its name, or its runes are not compiled.';

const fixes: Partial<Record<PublintMessage['code'], string>> = {
	EXPORTS_TYPES_SHOULD_BE_FIRST: 'Move "types" to the top of its object.',
	EXPORTS_DEFAULT_SHOULD_BE_LAST: 'Move "default" to the end of its object.',
	EXPORTS_VALUE_INVALID: 'Start the path with "./".',
	FILE_DOES_NOT_EXIST: 'Correct the path, or add the file to "files".',
	EXPORTS_MISSING_ROOT_ENTRYPOINT: 'Add a "." entry to "exports", for the same file.',
	BIN_FILE_NOT_EXECUTABLE: 'Start the file with `#!/usr/bin/env node`.',
	EXPORTS_GLOB_NO_DEPRECATED_SUBPATH_MAPPING: 'End the key and its target with `*`.',
	FILE_INVALID_FORMAT: rename,
	FILE_INVALID_EXPLICIT_FORMAT: rename,
	USE_FILES: 'List what should ship in "files", including each file that users import by its path.',
	USE_ENGINES_NODE:
		'Add "engines.node" with the oldest Node that works. Yarn 1 refuses to install under an older one, so do it in a major release.',
	USE_LICENSE: 'Add a "license" field.'
};

const rightPlaces: Partial<Record<PublintMessage['code'], 'top' | 'end'>> = {
	EXPORTS_TYPES_SHOULD_BE_FIRST: 'top',
	EXPORTS_DEFAULT_SHOULD_BE_LAST: 'end'
};

function isReportedElsewhere({ code, path }: PublintMessage, model: Model): boolean {
	switch (code) {
		case 'FILE_DOES_NOT_EXIST':
			return ownFields.includes(path[0] ?? '');
		case 'USE_FILES':
			return model.unusedFiles.length > 0;
		case 'EXPORTS_TYPES_SHOULD_BE_FIRST': {
			const subpath = path[1]?.startsWith('.') ? path[1] : '.';
			return model.entries.some((entry) => entry.subpath === subpath) && !typesAreFound(model, subpath);
		}
		case 'EXPORTS_MISSING_ROOT_ENTRYPOINT':
			return typeof model.manifest.svelte === 'string';
		default:
			return ownCodes.includes(code);
	}
}

/** A code is only a notice unless it is listed here, with the case in which a consumer breaks. */
function variantOf(message: PublintMessage, model: Model): keyof typeof variants | undefined {
	const { code, path } = message;
	switch (code) {
		case 'BIN_FILE_NOT_EXECUTABLE':
		case 'EXPORTS_MISSING_ROOT_ENTRYPOINT':
			return code;
		case 'EXPORTS_VALUE_INVALID':
			return targetsAt(model, path).some(isForConsumers) ? code : undefined;
		case 'EXPORTS_GLOB_NO_DEPRECATED_SUBPATH_MAPPING':
			return subpathsOf(model.manifest.exports).some(({ subpath }) => subpath === `${path[1]}*`)
				? undefined
				: code;
		case 'EXPORTS_DEFAULT_SHOULD_BE_LAST':
			return hidesAnotherFile(model, path) ? code : undefined;
		case 'FILE_INVALID_FORMAT':
		case 'FILE_INVALID_EXPLICIT_FORMAT':
			return breaksInNode(message, model) ? code : undefined;
		default:
			return undefined;
	}
}

/** The advice where moving a condition gives some consumers another file than today, which is the author's decision. */
function riskOfMoving({ code, path }: PublintMessage, model: Model): string | undefined {
	if (code === 'EXPORTS_DEFAULT_SHOULD_BE_LAST' && hidesAnotherFile(model, path))
		return 'Move "default" to the end of its object if the files after it work in its place: apps that get the default today will then get those. Otherwise remove the conditions after it.';
	if (code === 'EXPORTS_TYPES_SHOULD_BE_FIRST' && followsOtherTypes(model, path))
		return 'Give each condition above "types" a "types" of its own. TypeScript finds other declarations through them today, which moving "types" to the top would hide.';
	return undefined;
}

/** Whether a condition before the `types` at `keys` leads TypeScript to other declarations. */
function followsOtherTypes(model: Model, keys: string[]): boolean {
	const siblings = targetsAt(model, keys.slice(0, -1));
	const own = targetsAt(model, keys).map(fileOf);
	const typesAt = siblings.findIndex(({ path }) => path[keys.length - 1] === 'types');
	return siblings
		.slice(0, typesAt)
		.filter(({ conditions }) => conditions.every((name) => /^(import|require|node|default)$/.test(name)))
		.flatMap((target) => declarationOf(model.packed, fileOf(target)) ?? [])
		.some((declaration) => !own.includes(declaration));
}

/** publint advises what Node assumes already, which keeps `require` working. webpack would refuse ES modules under it. */
function typeFix({ facts }: Model): string {
	const hasModules = [...facts].some(
		([file, { constructs, imports }]) =>
			file.endsWith('.js') &&
			(constructs.some(({ kind }) => kind === 'export') || imports.some(({ kind }) => kind === 'static'))
	);
	return hasModules
		? 'Do not add `"type": "commonjs"`: webpack would refuse the `.js` files that use `import` or `export`. Add `"type": "module"` once no `.js` file is CommonJS and each import names its file in full. Until then, leave the field out.'
		: 'Add `"type": "commonjs"`, which is what Node assumes now.';
}

const targetsAt = ({ manifest }: Model, keys: string[]): Target[] =>
	exportTargets(manifest).filter(({ path }) => keys.every((key, index) => String(path[index]) === key));

/** Whether a condition after the `default` at `keys` leads to other code. */
function hidesAnotherFile(model: Model, keys: string[]): boolean {
	const siblings = targetsAt(model, keys.slice(0, -1));
	const taken = targetsAt(model, keys).map(({ value }) => value);
	return siblings
		.slice(siblings.findIndex(({ path }) => path[keys.length - 1] === 'default'))
		.some((target) => isForConsumers(target) && !isForTypes(target) && !taken.includes(target.value));
}
